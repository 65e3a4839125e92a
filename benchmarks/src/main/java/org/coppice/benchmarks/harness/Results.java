package org.coppice.benchmarks.harness;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.coppice.io.files.CsvWriter;

/** The runs of a suite so far, and the comparisons that follow from them. */
final class Results {
  private static final List<String> ANSWERS =
      List.of(
          "objective",
          "lower_bound",
          "upper_bound",
          "scenarios",
          "lp_solves",
          "seconds",
          "lp_seconds");

  final Suite suite;
  private final List<Run> runs = new ArrayList<>();
  private final Map<Instance, Double> goals = new HashMap<>();

  /** A baseline's time over a contender's. It is a lower bound if no baseline finished. */
  record Ratio(double value, boolean lowerBound) {}

  Results(Suite suite) {
    this.suite = suite;
  }

  void add(Run run) {
    runs.add(run);
  }

  void setGoal(Instance instance, double bound) {
    goals.put(instance, bound);
  }

  /** Returns the bound that an instance's runs are timed to, or NaN. */
  double goal(Instance instance) {
    return goals.getOrDefault(instance, Double.NaN);
  }

  List<Run> of(Instance instance) {
    return runs.stream().filter(run -> run.instance().equals(instance)).toList();
  }

  List<Run> of(Instance instance, Configuration configuration) {
    return of(instance).stream().filter(run -> run.configuration().equals(configuration)).toList();
  }

  /** Returns the results of one instance and seed. */
  Results only(Instance instance, OptionalLong seed) {
    Results part = new Results(suite);
    of(instance).stream().filter(run -> run.round().seed().equals(seed)).forEach(part::add);
    return part;
  }

  /** Sets an instance's goal once its runs have ended, and times them to it. */
  void timeTo(Instance instance, double goal) {
    setGoal(instance, goal);
    runs.replaceAll(run -> run.instance().equals(instance) ? run.timedTo(goal) : run);
  }

  /**
   * Returns, by name, how to find each solver's median run if that got to its goal. The baselines
   * count as one solver, the fastest of them.
   */
  Map<String, Function<Instance, Optional<Run>>> solvers() {
    Map<String, Function<Instance, Optional<Run>>> solvers = new LinkedHashMap<>();
    String baselines =
        suite.baselines().stream().map(Configuration::name).collect(Collectors.joining(" or "));
    for (Configuration one : suite.configurations()) {
      solvers.put(
          one.baseline() ? baselines : one.name(),
          instance ->
              (one.baseline() ? baseline(instance) : median(instance, one)).filter(Run::solved));
    }
    return solvers;
  }

  /** Returns the run with the median time: the slower, if there are two. */
  Optional<Run> median(Instance instance, Configuration configuration) {
    List<Run> repeats =
        of(instance, configuration).stream()
            .sorted(Comparator.comparing((Run run) -> !run.solved()).thenComparingDouble(Run::time))
            .toList();
    return repeats.stream().skip(repeats.size() / 2).findFirst();
  }

  /** Returns the warnings of one run of each instance and configuration. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (Instance instance : suite.instances()) {
      for (Run run : medians(instance)) {
        run.answer()
            .path("warnings")
            .forEach(
                text ->
                    warnings.add(
                        instance.name()
                            + ", "
                            + run.configuration().name()
                            + ": "
                            + text.asText()));
      }
    }
    return warnings;
  }

  /** Returns the median of each configuration that has run. */
  List<Run> medians(Instance instance) {
    return suite.configurations().stream()
        .flatMap(configuration -> median(instance, configuration).stream())
        .toList();
  }

  /** Returns the fastest baseline that finished, or else one that ran out of time. */
  Optional<Run> baseline(Instance instance) {
    return suite.baselines().stream()
        .flatMap(configuration -> median(instance, configuration).stream())
        .filter(run -> run.solved() || run.ranOutOfTime())
        .min(Comparator.comparing(Run::ranOutOfTime).thenComparingDouble(Run::time));
  }

  Optional<Ratio> ratio(Instance instance, Configuration contender) {
    return median(instance, contender)
        .filter(Run::solved)
        .flatMap(
            run ->
                baseline(instance)
                    .map(base -> new Ratio(base.time() / run.time(), base.ranOutOfTime())));
  }

  void writeBounds(CsvWriter csv) throws IOException {
    csv.row(
        List.of(
            "instance",
            "configuration",
            "repeat",
            "seconds",
            "bound",
            "seed",
            "node_solves",
            "work"));
    for (Run run : runs) {
      for (Trace.Point point : run.trace().points()) {
        csv.row(
            List.of(
                run.instance().name(),
                run.configuration().name(),
                run.round().repeat(),
                point.seconds(),
                point.bound(),
                run.round().seedCell(),
                point.nodeSolves(),
                point.work()));
      }
    }
  }

  void writeCsv(CsvWriter csv) throws IOException {
    List<Object> header =
        new ArrayList<>(List.of("instance", "configuration", "repeat", "time_limit", "status"));
    header.addAll(ANSWERS);
    header.addAll(
        List.of(
            "wall_seconds", "peak_mib", Run.PATHS_MEAN, "passes", "seed", "node_solves", "work"));
    csv.row(header);
    for (Run run : runs) {
      List<Object> row = new ArrayList<>();
      row.addAll(List.of(run.instance().name(), run.configuration().name()));
      row.addAll(List.of(run.round().repeat(), run.limit(), run.status()));
      ANSWERS.forEach(key -> row.add(run.number(key)));
      row.addAll(List.of(run.wallSeconds(), run.peakMebibytes()));
      row.addAll(List.of(run.number(Run.PATHS_MEAN), run.trace().passes()));
      row.addAll(List.of(run.round().seedCell(), Cost.NODE_SOLVES.of(run), Cost.WORK.of(run)));
      csv.row(row);
    }
  }
}
