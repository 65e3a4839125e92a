package org.coppice.benchmarks.harness;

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
    List<Configuration> configurations,
    List<Instance> instances) {
  List<Configuration> baselines() {
    return configurations.stream().filter(Configuration::baseline).toList();
  }

  List<Configuration> contenders() {
    return configurations.stream().filter(c -> !c.baseline()).toList();
  }
}
