package org.coppice.cli.command;

import com.google.common.collect.Maps;
import java.io.PrintWriter;
import java.util.Map;
import org.coppice.cli.report.Table;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;

/** Shows first-stage values on the terminal, where a long list would bury the result. */
public final class Decisions {
  private static final int MOST_ROWS = 20;

  private Decisions() {}

  /** Returns first-stage values without those of auxiliary variables. */
  public static Map<String, Double> among(Map<String, Double> values, StochasticProgram program) {
    Stage first = program.stage(0);
    return Maps.filterKeys(values, name -> !first.isAuxiliary(first.variable(name)));
  }

  /** Prints all of a short list, and the first values other than zero of a long one. */
  public static void print(Map<String, Double> values, PrintWriter out) {
    if (values.isEmpty()) {
      out.println(
          "Nothing is decided before the first outcome; simulate shows the decisions after it.");
      return;
    }
    Table table = new Table("First stage", "Value");
    int nonZero = 0;
    for (Map.Entry<String, Double> entry : values.entrySet()) {
      if ((values.size() <= MOST_ROWS || entry.getValue() != 0) && nonZero++ < MOST_ROWS) {
        table.row(entry.getKey(), entry.getValue());
      }
    }
    table.print(out);
    int hidden = values.size() - table.rows().size();
    if (hidden > 0) {
      out.println(
          nonZero <= MOST_ROWS
              ? "The other " + hidden + " are zero."
              : "And " + hidden + " more; --json lists them all.");
    }
  }
}
