package org.coppice.benchmarks.harness;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.file.Path;
import java.util.List;

/**
 * A list of instances, and the configurations to run them under.
 *
 * @param folder where relative paths in the arguments start
 * @param timeLimit in seconds
 */
record Suite(
    String name,
    Path folder,
    double timeLimit,
    Measure measure,
    List<Configuration> configurations,
    List<Instance> instances) {
  /** Refuses a choice of configurations or instances that the measure cannot be taken on. */
  void check() {
    for (Instance instance : instances) {
      checkArgument(
          measure != Measure.STATED_BOUND || !Double.isNaN(instance.bound()),
          "%s states no bound to reach",
          instance.name());
      checkArgument(
          measure != Measure.BASELINE_BOUND
              || baselines().stream().anyMatch(c -> !instance.skipped().contains(c.name())),
          "%s has no baseline whose bound could be reached; choose another --measure",
          instance.name());
    }
  }

  List<Configuration> baselines() {
    return configurations.stream().filter(Configuration::baseline).toList();
  }

  List<Configuration> contenders() {
    return configurations.stream().filter(c -> !c.baseline()).toList();
  }
}
