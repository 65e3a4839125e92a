package org.coppice.benchmarks.harness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.coppice.cli.report.LineChart;

/** The results as charts. The baselines count as one solver, the fastest of them. */
final class Plots {
  private final Results results;
  private final Suite suite;
  private final Map<String, Function<Instance, Optional<Run>>> solvers = new LinkedHashMap<>();

  Plots(Results results) {
    this.results = results;
    suite = results.suite;
    for (Configuration contender : suite.contenders()) {
      solvers.put(
          contender.name(), instance -> results.median(instance, contender).filter(Run::solved));
    }
    if (!suite.baselines().isEmpty()) {
      solvers.put(
          suite.baselines().stream().map(Configuration::name).collect(Collectors.joining(" or ")),
          instance -> results.baseline(instance).filter(Run::solved));
    }
  }

  /** Plots a measure of the runs that finished against their number of scenarios. */
  LineChart treeSize(String measureName, ToDoubleFunction<Run> measure) {
    LineChart chart = new LineChart(measureName + " against tree size", "Scenarios", measureName);
    for (String family : suite.instances().stream().map(Instance::family).distinct().toList()) {
      solvers.forEach(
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

  /** Plots each configuration's bound against time, for the instances where one has moved. */
  List<LineChart> bounds() {
    List<LineChart> charts = new ArrayList<>();
    for (Instance instance : suite.instances()) {
      List<Run> runs =
          results.medians(instance).stream()
              .filter(run -> !run.trace().points().isEmpty())
              .toList();
      LineChart chart = new LineChart(instance.name(), "Seconds", "Bound").logX();
      for (Run run : runs) {
        // The first bounds can be so poor that they would flatten all the rest.
        double last = run.trace().best();
        List<Trace.Point> shown =
            run.trace().points().stream()
                .filter(p -> p.seconds() > 0 && Math.abs(p.bound() - last) <= Math.abs(last))
                .toList();
        chart.steps(
            run.configuration().name(),
            shown.stream().mapToDouble(Trace.Point::seconds).toArray(),
            shown.stream().mapToDouble(Trace.Point::bound).toArray());
      }
      if (runs.stream().anyMatch(run -> run.trace().points().size() > 1)) {
        charts.add(chart);
      }
    }
    return charts;
  }

  /** Plots the performance profile of Dolan and Moré (2002). */
  LineChart profile() {
    LineChart chart =
        new LineChart("Performance profile", "Time over the fastest solver's", "Share solved");
    Map<String, double[]> factors = factors();
    double[] x =
        DoubleStream.concat(
                DoubleStream.of(1, 2), factors.values().stream().flatMapToDouble(Arrays::stream))
            .sorted()
            .distinct()
            .toArray();
    double all = suite.instances().size();
    factors.forEach(
        (name, own) ->
            chart.steps(
                name,
                x,
                Arrays.stream(x)
                    .map(most -> Arrays.stream(own).filter(f -> f <= most).count() / all)
                    .toArray()));
    return chart.logX();
  }

  /** Returns each solver's time over the fastest one's, on the instances that it solved. */
  Map<String, double[]> factors() {
    Map<String, double[]> factors = new LinkedHashMap<>();
    solvers.forEach(
        (name, solver) ->
            factors.put(
                name,
                suite.instances().stream()
                    .flatMap(instance -> solver.apply(instance).stream())
                    .mapToDouble(run -> run.time() / fastest(run.instance()))
                    .toArray()));
    return factors;
  }

  private double fastest(Instance instance) {
    return solvers.values().stream()
        .flatMap(solver -> solver.apply(instance).stream())
        .mapToDouble(Run::time)
        .min()
        .orElseThrow();
  }
}
