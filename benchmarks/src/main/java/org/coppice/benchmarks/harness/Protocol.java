package org.coppice.benchmarks.harness;

import java.util.Optional;

/**
 * How an instance is run and judged.
 *
 * @param timeLimit in seconds
 * @param within how near the best bound the goal lies, as a gap, under {@link Measure#BEST_BOUND}
 * @param paths the file of paths that policies are priced on
 * @param trainingShare the part of the time limit that Coppice has to find the policy to be priced
 */
record Protocol(
    double timeLimit,
    Measure measure,
    double within,
    Optional<String> paths,
    double trainingShare) {
  static final Protocol DEFAULT = new Protocol(200, Measure.SOLVE, 0.01, Optional.empty(), 1);

  Protocol withTimeLimit(double seconds) {
    return new Protocol(seconds, measure, within, paths, trainingShare);
  }

  Protocol withMeasure(Measure other) {
    return new Protocol(timeLimit, other, within, paths, trainingShare);
  }
}
