package org.coppice.benchmarks.harness;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import org.coppice.cli.report.LineChart;
import org.coppice.io.files.CsvWriter;

/**
 * The performance profile of Dolan and Moré (2002). A problem is an instance with a seed. Each
 * solver's curve gives the share of the problems that it solved within a factor of the best.
 */
final class Profile {
  private final Cost cost;
  private final Map<String, List<Double>> factors = new LinkedHashMap<>();
  private int problems;
  private boolean known = true;

  Profile(Results results, Cost cost) {
    this.cost = cost;
    for (Instance instance : results.suite.races().instances()) {
      for (OptionalLong seed : results.suite.seedsOrDefault()) {
        add(results.only(instance, seed), instance);
      }
    }
  }

  private void add(Results problem, Instance instance) {
    Map<String, Double> costs = new LinkedHashMap<>();
    problem
        .solvers()
        .forEach(
            (name, solver) -> {
              factors.putIfAbsent(name, new ArrayList<>());
              solver.apply(instance).ifPresent(run -> costs.put(name, cost.of(run)));
            });
    double best = costs.values().stream().mapToDouble(own -> own).min().orElse(1);
    known &= !Double.isNaN(best);
    factors.forEach(
        (name, own) -> {
          Double spent = costs.get(name);
          if (spent != null) {
            own.add(spent == best ? 1 : spent / best);
          }
        });
    problems++;
  }

  /** Returns whether there is a race, and every solver in it has stated this cost. */
  boolean exists() {
    return known && problems > 0;
  }

  /** Returns each solver's cost over the best one's, on the problems that it solved. */
  Map<String, List<Double>> factors() {
    return factors;
  }

  LineChart chart() {
    LineChart chart =
        new LineChart(cost.label, cost.label + " over the best solver's", "Share solved");
    double[] steps = steps();
    factors.forEach(
        (name, own) ->
            chart.steps(name, steps, Arrays.stream(steps).map(most -> share(own, most)).toArray()));
    return steps[steps.length - 1] > 10 ? chart.logX() : chart;
  }

  void addRows(CsvWriter csv) throws IOException {
    for (Map.Entry<String, List<Double>> solver : factors.entrySet()) {
      for (double factor : steps()) {
        csv.row(cost.key, solver.getKey(), factor, share(solver.getValue(), factor));
      }
    }
  }

  private double[] steps() {
    return DoubleStream.concat(
            DoubleStream.of(1, 2),
            factors.values().stream().flatMap(List::stream).mapToDouble(factor -> factor))
        .filter(Double::isFinite)
        .sorted()
        .distinct()
        .toArray();
  }

  private double share(List<Double> own, double most) {
    return (double) own.stream().filter(factor -> factor <= most).count() / problems;
  }
}
