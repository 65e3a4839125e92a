package org.coppice.benchmarks.harness;

import java.util.Optional;

/**
 * How an instance is run and judged.
 *
 * @param timeLimit in seconds
 * @param paths the file of paths that policies are priced on
 * @param trainingShare the part of the time limit that Coppice has to find the policy to be priced
 */
record Protocol(double timeLimit, Measure measure, Optional<String> paths, double trainingShare) {
  Protocol withTimeLimit(double seconds) {
    return new Protocol(seconds, measure, paths, trainingShare);
  }

  Protocol withMeasure(Measure other) {
    return new Protocol(timeLimit, other, paths, trainingShare);
  }
}
