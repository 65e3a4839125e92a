package org.coppice.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.coppice.lp.LinearProgram;
import org.coppice.model.Node;
import org.coppice.model.Stage;
import org.coppice.model.Variable;
import org.coppice.solver.Diagnosis;

/** Words for what went wrong, the same from both solvers. */
public final class Diagnoses {
  private static final int ITEMS_SHOWN = 12;

  private Diagnoses() {}

  /** Returns a node's name, with the outcome's number from 1 if the node has several. */
  public static String step(Node node, int outcome) {
    return node.outcomeCount() > 1 ? node.name() + "#" + (outcome + 1) : node.name();
  }

  /** Explains infeasibility. Without rows, the integer variables are the cause. */
  public static Diagnosis infeasible(
      Stage stage, List<String> scenario, List<String> rows, LinearProgram lp) {
    String cause =
        rows.isEmpty()
            ? "no whole values of the integer variables satisfy the constraints"
            : "these cannot all hold: " + shortened(rows, ", ");
    return becauseOf(cause, stage, scenario, rows, lp);
  }

  /** The same for rows that conflict only given the incoming state. */
  public static Diagnosis infeasibleAtState(
      Stage stage, List<String> scenario, List<String> rows, LinearProgram lp) {
    String cause =
        "after the earlier decisions that come nearest to being feasible in all scenarios,"
            + " these cannot all hold: "
            + shortened(rows, ", ");
    return becauseOf(cause, stage, scenario, rows, lp);
  }

  private static Diagnosis becauseOf(
      String cause, Stage stage, List<String> scenario, List<String> rows, LinearProgram lp) {
    return new Diagnosis(
        "infeasible " + place(stage, scenario) + ": " + cause, stage.index(), scenario, rows, lp);
  }

  /** Explains unboundedness by a ray, which starts in the given stage. */
  public static Diagnosis unbounded(Stage stage, List<String> scenario, Map<Variable, Double> ray) {
    List<String> moves = new ArrayList<>();
    ray.forEach(
        (variable, step) ->
            moves.add(
                variable.name()
                    + (variable.stage() == stage.index()
                        ? ""
                        : " of stage " + (variable.stage() + 1))
                    + (step > 0 ? " rises" : " falls")));
    return new Diagnosis(
        "unbounded "
            + place(stage, scenario)
            + ": the objective improves without limit as "
            + shortened(moves, ", ")
            + ". A bound or a constraint may be missing",
        stage.index(),
        scenario,
        List.of(),
        ray.keySet().stream().map(Variable::name).distinct().toList(),
        null);
  }

  /** Explains a numerical failure. */
  public static Diagnosis failure(
      String what, Stage stage, List<String> scenario, LinearProgram lp) {
    String ranges =
        "matrix "
            + range(lp.rowStart(lp.rowCount()), lp::entryValue)
            + ", costs "
            + range(lp.columnCount(), lp::cost)
            + ", right-hand sides "
            + range(
                2 * lp.rowCount(),
                k -> k % 2 == 0 ? lp.rowLowerBound(k / 2) : lp.rowUpperBound(k / 2));
    return new Diagnosis(
        what
            + " "
            + place(stage, scenario)
            + ". Magnitudes after scaling: "
            + ranges
            + ". Likely causes are big-M coefficients, and a gap finer than the data allow",
        stage.index(),
        scenario,
        List.of(),
        lp);
  }

  /** Returns a count in full, or rounded once it is long. */
  public static String count(double count) {
    if (Double.isInfinite(count)) {
      return "more than 1e308";
    }
    return String.format(Locale.ROOT, count < 1e12 ? "%,.0f" : "about %.1e", count);
  }

  private static String place(Stage stage, List<String> scenario) {
    String number = "stage " + (stage.index() + 1);
    return "in "
        + number
        + (stage.title().equalsIgnoreCase(number) ? "" : " (" + stage.name() + ")")
        + ", scenario "
        + shortened(scenario, " > ");
  }

  private static String shortened(List<String> items, String separator) {
    if (items.size() <= ITEMS_SHOWN) {
      return String.join(separator, items);
    }
    return String.join(separator, items.subList(0, ITEMS_SHOWN - 1))
        + separator
        + "("
        + (items.size() - ITEMS_SHOWN)
        + " more)"
        + separator
        + items.get(items.size() - 1);
  }

  private static String range(int count, IntToDoubleFunction values) {
    double[] sizes =
        IntStream.range(0, count)
            .mapToDouble(values)
            .map(Math::abs)
            .filter(size -> size > 0 && Double.isFinite(size))
            .sorted()
            .toArray();
    return sizes.length == 0
        ? "none"
        : String.format(Locale.ROOT, "%.0e to %.0e", sizes[0], sizes[sizes.length - 1]);
  }
}
