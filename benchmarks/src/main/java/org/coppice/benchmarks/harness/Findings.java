package org.coppice.benchmarks.harness;

import java.util.HashMap;
import java.util.Map;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;

/** Tables of what is not a race to a goal: final bounds, the cost of policies, and growth. */
final class Findings {
  private Findings() {}

  /** Returns where each run stood at its end, under {@link Measure#GAP}. */
  static Table gaps(Results results) {
    Table table =
        new Table(
            "Instance",
            "Configuration",
            "Time, s",
            "Bound",
            "Gap, %",
            "Bound to optimum, %",
            "Peak MiB");
    for (Instance instance : results.suite.measuredBy(Measure.GAP)) {
      for (Run run : results.medians(instance)) {
        table.row(
            instance.name(),
            run.configuration().name(),
            figure(run.number("seconds")),
            run.bound(),
            figure(100 * run.gap()),
            figure(100 * instance.distanceToOptimum(run.bound())),
            Tables.count(run.peakMebibytes()));
      }
    }
    return table;
  }

  /** Returns each policy's mean on its instance's paths, and the time that it was found in. */
  static Table policies(Results results) {
    Table table =
        new Table(
            "Instance", "Policy", "Limit, s", "Time, s", "Bound", "Mean on the paths", "Peak MiB");
    for (Instance instance : results.suite.instances()) {
      for (Run run : results.of(instance)) {
        if (run.answer().has(Run.PATHS_MEAN)) {
          table.row(
              instance.name(),
              run.configuration().name(),
              figure(run.limit()),
              figure(run.number(run.answer().has(Run.WHOLE_TIME) ? Run.WHOLE_TIME : "seconds")),
              run.bound(),
              run.number(Run.PATHS_MEAN),
              Tables.count(run.peakMebibytes()));
        }
      }
    }
    return table;
  }

  /** Returns time and memory under {@link Measure#PASS}, each over the family's previous one. */
  static Table growth(Results results) {
    Table table =
        new Table(
            "Instance",
            "Configuration",
            "Passes",
            "First pass, s",
            "Growth",
            "Later pass, s",
            "Growth",
            "Peak MiB",
            "Growth");
    for (Configuration configuration : results.suite.configurations()) {
      Map<String, Cost> latestOfFamily = new HashMap<>();
      for (Instance instance : results.suite.measuredBy(Measure.PASS)) {
        for (Run run : results.median(instance, configuration).stream().toList()) {
          Cost cost = Cost.of(run);
          Cost before = latestOfFamily.getOrDefault(instance.family(), Cost.UNKNOWN);
          if (!instance.family().isEmpty()) {
            latestOfFamily.put(instance.family(), cost);
          }
          table.row(
              instance.name(),
              configuration.name(),
              run.trace().passes(),
              figure(cost.firstPass),
              figure(cost.firstPass / before.firstPass),
              figure(cost.laterPass),
              figure(cost.laterPass / before.laterPass),
              Tables.count(cost.memory),
              figure(cost.memory / before.memory));
        }
      }
    }
    return table;
  }

  private record Cost(double firstPass, double laterPass, double memory) {
    static final Cost UNKNOWN = new Cost(Double.NaN, Double.NaN, Double.NaN);

    static Cost of(Run run) {
      return new Cost(
          run.trace().firstPassSeconds(), run.trace().secondsPerLaterPass(), run.peakMebibytes());
    }
  }

  private static Table.Figure figure(double value) {
    return new Table.Figure(Text.number(value, 3));
  }
}
