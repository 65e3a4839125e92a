package org.coppice.benchmarks.harness;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;

/**
 * A list of instances, and the configurations to run them under.
 *
 * @param folder where relative paths in the arguments start
 * @param seeds each is run in turn; without any, the solvers keep their own
 */
record Suite(
    String name,
    Path folder,
    List<Configuration> configurations,
    List<Instance> instances,
    List<Long> seeds) {
  /** Refuses a choice of configurations or instances that a measure cannot be taken on. */
  void check() {
    for (Instance instance : instances) {
      checkArgument(
          seeds.isEmpty()
              || instance.arguments().stream()
                  .noneMatch(word -> word.matches("--(sample|outcomes|seed)(=.*)?")),
          "%s draws a sample or sets a seed, so it cannot take other seeds; export the sample, and"
              + " list that file",
          instance.name());
    }
    for (Instance instance : measuredBy(Measure.STATED_BOUND)) {
      checkArgument(
          !Double.isNaN(instance.bound()), "%s states no bound to reach", instance.name());
    }
    for (Instance instance : measuredBy(Measure.BASELINE_BOUND)) {
      checkArgument(
          baselines().stream().anyMatch(instance::runsUnder),
          "%s has no baseline whose bound could be reached; choose another --measure",
          instance.name());
    }
  }

  /** Returns an instance's measure. Its stated bound stands in for baselines that are left out. */
  Measure measure(Instance instance) {
    Measure asked = instance.protocol().measure();
    boolean standsIn =
        asked == Measure.BASELINE_BOUND
            && !Double.isNaN(instance.bound())
            && baselines().stream().noneMatch(instance::runsUnder);
    return standsIn ? Measure.STATED_BOUND : asked;
  }

  List<Instance> measuredBy(Measure measure) {
    return instances.stream().filter(instance -> measure(instance) == measure).toList();
  }

  /** Returns the instances that are timed to a goal, with the configurations that run on them. */
  Suite races() {
    List<Instance> raced = instances.stream().filter(i -> measure(i).isRace()).toList();
    List<Configuration> entered =
        configurations.stream().filter(c -> raced.stream().anyMatch(i -> i.runsUnder(c))).toList();
    return new Suite(name, folder, entered, raced, seeds);
  }

  List<OptionalLong> seedsOrDefault() {
    return seeds.isEmpty()
        ? List.of(OptionalLong.empty())
        : seeds.stream().map(OptionalLong::of).toList();
  }

  /** Returns whether each run is a process, with a time and a memory of its own. */
  boolean startsProcesses() {
    return configurations.stream().noneMatch(one -> one.solver() instanceof InProcess);
  }

  List<Configuration> baselines() {
    return configurations.stream().filter(Configuration::baseline).toList();
  }

  List<Configuration> contenders() {
    return configurations.stream().filter(c -> !c.baseline()).toList();
  }
}
