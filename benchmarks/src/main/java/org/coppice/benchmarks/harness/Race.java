package org.coppice.benchmarks.harness;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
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
    double limit = instance.protocol().timeLimit();
    double goal =
        switch (measure) {
          case SOLVE, GAP, PASS -> Double.NaN;
          case STATED_BOUND -> instance.bound();
          case BASELINE_BOUND -> runBaselinesToTheEnd(instance);
        };
    results.setGoal(instance, goal);
    for (Configuration contender : entered(suite.contenders(), instance)) {
      repeat(instance, contender, limit, goal);
    }
    if (measure != Measure.BASELINE_BOUND) {
      for (Configuration baseline : entered(suite.baselines(), instance)) {
        repeat(instance, baseline, measure.isRace() ? baselineLimit(instance) : limit, goal);
      }
    }
    if (instance.protocol().paths().isPresent()) {
      pricePolicies(instance);
    }
  }

  /** Textbook SDDP needs no such run, since it prices its policy at the end of its own. */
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
    double goal = Double.NaN;
    for (Configuration baseline : entered(suite.baselines(), instance)) {
      Run run =
          runner.run(
              suite.folder(), instance, baseline, 1, instance.protocol().timeLimit(), Double.NaN);
      runs.add(run);
      double bound = run.trace().best();
      goal = Double.isNaN(goal) || run.trace().isBetter(bound, goal) ? bound : goal;
    }
    for (Run run : runs) {
      record(run.timedTo(goal));
    }
    return goal;
  }

  private double baselineLimit(Instance instance) {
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
            .filter(Run::solved)
            .map(run -> 1.1 * run.number("seconds") + 1)
            .orElse(Double.POSITIVE_INFINITY);
    return Math.min(instance.protocol().timeLimit(), Math.min(rival, effort.cutoff * slowest));
  }

  private void repeat(Instance instance, Configuration configuration, double limit, double goal)
      throws IOException, InterruptedException {
    for (int repeat = 1; repeat <= effort.repeats; repeat++) {
      Run run = runner.run(suite.folder(), instance, configuration, repeat, limit, goal);
      record(limit < instance.protocol().timeLimit() ? run.withoutBuildingTime() : run);
      if (repeat == 1 && !(run.solved() && run.time() < effort.repeatUnder)) {
        return;
      }
    }
  }

  private void record(Run run) throws IOException {
    results.add(run);
    checkpoint.save();
    console.progress(
        Text.printable(
            "%s, %s: %s, %s s"
                .formatted(
                    run.instance().name(),
                    run.configuration().name(),
                    run.status(),
                    Text.number(run.time(), 3))));
  }

  private static List<Configuration> entered(List<Configuration> all, Instance instance) {
    return all.stream().filter(instance::runsUnder).toList();
  }
}
