package org.coppice.cli.output;

import java.math.RoundingMode;
import org.coppice.cli.report.Figures;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Text;
import org.coppice.solver.BoundKind;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/** The lines with which a solve's report opens: what the decision below is worth. */
public final class ResultSection {
  private ResultSection() {}

  public static void addTo(Report report, Summary summary) {
    Result result = summary.result();
    if (result.solution().isEmpty()) {
      report.note(summary.verdict());
      return;
    }
    warnIfEarly(report, result);
    report.text(value(result));
  }

  /** Says so if a limit or a failure ended the training. */
  public static void warnIfEarly(Report report, Result result) {
    if (result.status() != Status.OPTIMAL && result.status() != Status.CONVERGED) {
      report.note(
          "Training stopped early ("
              + Text.name(result.status()).replace('_', ' ')
              + "), so this is the best policy found so far. "
              + distance(result));
    }
  }

  private static String distance(Result result) {
    return Double.isFinite(result.gap())
        ? "The gap to the optimum may be as much as " + Summary.gap(result) + "."
        : "Its distance from the optimum is unknown.";
  }

  private static String value(Result result) {
    double width = result.upperBound() - result.lowerBound();
    if (result.status() == Status.OPTIMAL) {
      return "Objective: "
          + Figures.known(result.objective(), width)
          + (Summary.isWithinRounding(result)
              ? ", proved optimal."
              : ", proved within " + Summary.gap(result) + " of the optimum.");
    }
    if (!Double.isFinite(width)) {
      return "The policy has not been measured against a bound.";
    }
    return "Objective: "
        + result
            .confidenceInterval()
            .map(interval -> Figures.estimate(interval).text())
            .orElse(Figures.known(result.objective(), width))
        + ". The optimum lies between "
        + Figures.rounded(result.lowerBound(), width, RoundingMode.FLOOR)
        + " and "
        + Figures.rounded(result.upperBound(), width, RoundingMode.CEILING)
        + (result.boundKind() == BoundKind.STATISTICAL ? ", with 95% confidence." : ".");
  }
}
