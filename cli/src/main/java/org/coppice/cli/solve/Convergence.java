package org.coppice.cli.solve;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.coppice.benders.strategy.Iteration;
import org.coppice.cli.output.Summary;
import org.coppice.cli.report.LineChart;
import org.coppice.cli.report.Report;

/** The report's section on how the bounds approached each other. */
final class Convergence {
  private static final int MOST_POINTS = 2000;

  private Convergence() {}

  static void addTo(Report report, List<Iteration> history) {
    if (history.isEmpty()) {
      return;
    }
    int stride = 1 + history.size() / MOST_POINTS;
    List<Iteration> shown =
        IntStream.range(0, history.size())
            .filter(k -> (history.size() - 1 - k) % stride == 0)
            .mapToObj(history::get)
            .toList();
    double[] passes = column(shown, Iteration::number);
    LineChart bounds =
        new LineChart("Bounds", "Pass", "Objective")
            .line("Lower bound", passes, column(shown, Iteration::lowerBound))
            .line("Upper bound", passes, column(shown, Iteration::upperBound));
    boolean sampled =
        shown.stream().anyMatch(pass -> !pass.isExact() && Double.isFinite(pass.estimate()));
    if (sampled) {
      bounds.points(
          "Sampled estimate",
          passes,
          column(shown, pass -> pass.isExact() ? Double.NaN : pass.estimate()));
    }
    report.section("Convergence").charts(bounds, remaining(shown));
    if (sampled) {
      report.text(
          "A sampled estimate is the mean cost of one pass's few paths, so it can lie beyond a"
              + " bound.");
    }
  }

  /** Charts the gap where there has been one to close, and otherwise the growth of the model. */
  private static LineChart remaining(List<Iteration> passes) {
    double[] seconds = column(passes, pass -> Summary.seconds(pass.elapsed()));
    if (passes.stream().filter(pass -> pass.gap() > 0 && Double.isFinite(pass.gap())).count() > 1) {
      return new LineChart("Gap between the exact bounds", "Seconds", "Relative gap")
          .line("Gap", seconds, column(passes, Iteration::gap))
          .logY();
    }
    return new LineChart("Cuts", "Seconds", "Cuts")
        .line("Cuts", seconds, column(passes, Iteration::cuts));
  }

  private static double[] column(List<Iteration> passes, ToDoubleFunction<Iteration> value) {
    return passes.stream().mapToDouble(value).toArray();
  }
}
