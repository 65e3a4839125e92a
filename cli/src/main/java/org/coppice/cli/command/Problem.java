package org.coppice.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** What was read from the input files: a program, and how its field likes to see results. */
@FunctionalInterface
public interface Problem {
  /** Returns the program as the files state it. */
  StochasticProgram program();

  /**
   * Returns the problem in the form in which nested Benders solves it fastest.
   *
   * @param policy a saved policy, whose form must be kept
   */
  default Problem forTraining(@Nullable Path policy, RiskChoice risk) {
    return this;
  }

  /** Prints the decisions to take now. The result has a solution. */
  default void printDecisions(Result result, PrintWriter out) {
    Decisions.print(Decisions.among(result.firstStage(), result.program()), out);
  }

  /** Adds sections on the problem and its decisions. The result may have no solution. */
  default void describe(Result result, Report report) {
    Map<String, Double> values = Decisions.among(result.firstStage(), result.program());
    if (!values.isEmpty()) {
      Table table = new Table("Variable", "Value");
      int digits = result.status() == Status.OPTIMAL ? 7 : 4;
      values.forEach(
          (name, value) -> table.row(name, new Table.Figure(Text.number(value, digits))));
      report.section("First stage").tableFoldingZeros(table);
    }
  }
}
