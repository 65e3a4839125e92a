package org.coppice.benchmarks.harness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.coppice.cli.report.LineChart;

/** The results as charts. */
final class Plots {
  private static final int MOST_POINTS = 400;

  private final Results results;
  private final Suite suite;

  Plots(Results results) {
    this.results = results;
    suite = results.suite;
  }

  /** Plots a measure of the runs that finished against their number of scenarios. */
  LineChart treeSize(String measureName, ToDoubleFunction<Run> measure) {
    LineChart chart = new LineChart(measureName + " against tree size", "Scenarios", measureName);
    for (String family : suite.instances().stream().map(Instance::family).distinct().toList()) {
      results
          .solvers()
          .forEach(
              (name, solver) -> {
                List<Run> runs =
                    suite.instances().stream()
                        .filter(instance -> instance.family().equals(family))
                        .flatMap(instance -> solver.apply(instance).stream())
                        .sorted(Comparator.comparingDouble(run -> run.number("scenarios")))
                        .toList();
                double[] x = runs.stream().mapToDouble(run -> run.number("scenarios")).toArray();
                double[] y = runs.stream().mapToDouble(measure).toArray();
                if (family.isEmpty()) {
                  chart.points(name, x, y);
                } else if (runs.stream().anyMatch(run -> run.configuration().baseline())) {
                  chart.dashed(family + ", baseline", x, y);
                } else if (!runs.isEmpty()) {
                  chart.line(family + ", " + name, x, y);
                }
              });
    }
    return chart.logX().logY();
  }

  /** Plots each configuration's bound against a cost, for the instances where one has moved. */
  List<LineChart> bounds(Cost cost) {
    List<LineChart> charts = new ArrayList<>();
    for (Instance instance : suite.instances()) {
      LineChart chart = new LineChart(instance.name(), cost.label, "Bound").logX();
      boolean moved = false;
      for (Configuration configuration : suite.configurations()) {
        List<Trace> traces = results.of(instance, configuration).stream().map(Run::trace).toList();
        moved |= addCurve(chart, configuration.name(), traces, cost) > 1;
      }
      if (moved) {
        charts.add(chart);
      }
    }
    return charts;
  }

  /** Adds the median bound of some runs, and their range. Returns the number of points. */
  private static int addCurve(LineChart chart, String name, List<Trace> traces, Cost cost) {
    double[] all =
        traces.stream()
            .flatMap(trace -> trace.points().stream())
            .mapToDouble(cost::of)
            .filter(spent -> spent > 0)
            .sorted()
            .distinct()
            .toArray();
    int stride = 1 + all.length / MOST_POINTS;
    double[] x =
        IntStream.range(0, all.length)
            .filter(k -> k < MOST_POINTS / 4 || (all.length - 1 - k) % stride == 0)
            .mapToDouble(k -> all[k])
            .toArray();
    List<Spread> spreads =
        Arrays.stream(x)
            .mapToObj(
                spent ->
                    Spread.ofBounds(
                        traces.stream().mapToDouble(trace -> shown(trace, cost, spent)),
                        traces.get(0).maximizes()))
            .toList();
    chart.steps(name, x, spreads.stream().mapToDouble(Spread::median).toArray());
    if (traces.size() > 1) {
      chart.band(
          name,
          x,
          spreads.stream().mapToDouble(Spread::least).toArray(),
          spreads.stream().mapToDouble(Spread::most).toArray());
    }
    return x.length;
  }

  /** The first bounds can be so poor that they would flatten all the rest. */
  private static double shown(Trace trace, Cost cost, double spent) {
    double bound = trace.boundAfter(cost, spent);
    return Math.abs(bound - trace.best()) <= Math.abs(trace.best()) ? bound : Double.NaN;
  }
}
