package org.coppice.benchmarks.harness;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import org.coppice.cli.command.Console;
import org.coppice.cli.report.Text;

/** Runs one instance under each configuration, in the order that the measure needs. */
final class Race {
  /**
   * How much running is worth its time.
   *
   * @param repeatUnder only runs of fewer seconds are repeated
   * @param cutoff a baseline stops once it has taken this many times as long as the others
   */
  record Effort(int repeats, double repeatUnder, double cutoff) {}

  /** What to do after each run. */
  interface Checkpoint {
    void save() throws IOException;
  }

  private final Runner runner;
  private final Results results;
  private final Suite suite;
  private final Effort effort;
  private final Console console;
  private final Checkpoint checkpoint;

  Race(Runner runner, Results results, Effort effort, Console console, Checkpoint checkpoint) {
    this.runner = runner;
    this.results = results;
    this.suite = results.suite;
    this.effort = effort;
    this.console = console;
    this.checkpoint = checkpoint;
  }

  void run(Instance instance) throws IOException, InterruptedException {
    Measure measure = suite.measure(instance);
    double goal =
        switch (measure) {
          case SOLVE, BEST_BOUND, GAP, PASS -> Double.NaN;
          case STATED_BOUND -> instance.bound();
          case BASELINE_BOUND -> runBaselinesToTheEnd(instance);
        };
    results.setGoal(instance, goal);
    List<Configuration> order = new ArrayList<>(entered(suite.contenders(), instance));
    for (int repeat = 1; repeat <= effort.repeats; repeat++) {
      for (OptionalLong seed : suite.seedsOrDefault()) {
        runRound(instance, order, new Round(seed, repeat));
        // A machine's speed drifts, so no configuration always goes first.
        Collections.rotate(order, -1);
      }
    }
    if (measure == Measure.BEST_BOUND) {
      results.timeTo(instance, nearBest(results.of(instance), instance.protocol().within()));
      checkpoint.save();
    }
    if (instance.protocol().paths().isPresent()) {
      pricePolicies(instance);
    }
  }

  private void runRound(Instance instance, List<Configuration> contenders, Round round)
      throws IOException, InterruptedException {
    Measure measure = suite.measure(instance);
    double limit = instance.protocol().timeLimit();
    for (Configuration contender : contenders) {
      runIfWorthIt(instance, contender, round, limit);
    }
    if (measure != Measure.BASELINE_BOUND) {
      boolean goalIsKnown = measure.isRace() && measure != Measure.BEST_BOUND;
      for (Configuration baseline : entered(suite.baselines(), instance)) {
        runIfWorthIt(
            instance, baseline, round, goalIsKnown ? baselineLimit(instance, baseline) : limit);
      }
    }
  }

  /** Returns the best bound of any sound run, made worse by a share; NaN if none has one. */
  private static double nearBest(List<Run> runs, double share) {
    return runs.stream()
        .filter(run -> !run.failed() && !run.hasNoOptimum() && !run.trace().points().isEmpty())
        .map(Run::trace)
        .reduce((best, next) -> next.isBetter(next.best(), best.best()) ? next : best)
        .map(best -> best.shortOfBest(share))
        .orElse(Double.NaN);
  }

  /** A peer needs no such run, since it prices its policy at the end of its own. */
  private void pricePolicies(Instance instance) throws IOException, InterruptedException {
    PolicyPricing pricing = new PolicyPricing(runner, suite.folder());
    for (Configuration configuration : entered(suite.configurations(), instance)) {
      if (configuration.solver() instanceof Contestant.Coppice coppice) {
        record(pricing.run(instance, configuration, coppice));
      }
    }
  }

  /** Returns the best bound of any baseline, and times them all to it. */
  private double runBaselinesToTheEnd(Instance instance) throws IOException, InterruptedException {
    List<Run> runs = new ArrayList<>();
    for (OptionalLong seed : suite.seedsOrDefault()) {
      for (Configuration baseline : entered(suite.baselines(), instance)) {
        runs.add(
            runner.run(
                suite.folder(),
                instance,
                baseline,
                new Round(seed, 1),
                instance.protocol().timeLimit(),
                Double.NaN));
      }
    }
    double goal = nearBest(runs, 0);
    for (Run run : runs) {
      record(run.timedTo(goal));
    }
    return goal;
  }

  private double baselineLimit(Instance instance, Configuration baseline) {
    double slowest =
        entered(suite.contenders(), instance).stream()
            .flatMap(contender -> results.median(instance, contender).stream())
            .filter(Run::solved)
            .mapToDouble(Run::time)
            .max()
            .orElse(Double.POSITIVE_INFINITY);
    // Only the faster baseline counts. The margin allows for building the LP more slowly.
    double rival =
        results
            .baseline(instance)
            .filter(run -> run.solved() && !run.configuration().equals(baseline))
            .map(run -> 1.1 * run.number("seconds") + 1)
            .orElse(Double.POSITIVE_INFINITY);
    return Math.min(instance.protocol().timeLimit(), Math.min(rival, effort.cutoff * slowest));
  }

  private void runIfWorthIt(
      Instance instance, Configuration configuration, Round round, double limit)
      throws IOException, InterruptedException {
    boolean slow =
        results.only(instance, round.seed()).of(instance, configuration).stream()
            .limit(1)
            .anyMatch(first -> !isWorthRepeating(first));
    if (!slow) {
      Run run =
          runner.run(suite.folder(), instance, configuration, round, limit, results.goal(instance));
      record(limit < instance.protocol().timeLimit() ? run.withoutBuildingTime() : run);
    }
  }

  private boolean isWorthRepeating(Run first) {
    boolean ended =
        suite.measure(first.instance()) == Measure.BEST_BOUND ? !first.failed() : first.solved();
    return ended && first.time() < effort.repeatUnder;
  }

  private void record(Run run) throws IOException {
    results.add(run);
    checkpoint.save();
    console.progress(
        Text.printable(
            "%s, %s%s: %s, %s s"
                .formatted(
                    run.instance().name(),
                    run.configuration().name(),
                    run.round().seed().isPresent() ? ", seed " + run.round().seedCell() : "",
                    run.status(),
                    Text.number(run.time(), 3))));
  }

  private static List<Configuration> entered(List<Configuration> all, Instance instance) {
    return all.stream().filter(instance::runsUnder).toList();
  }
}
