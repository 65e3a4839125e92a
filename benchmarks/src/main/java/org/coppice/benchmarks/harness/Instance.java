package org.coppice.benchmarks.harness;

import java.util.List;

/**
 * A problem to solve. A number that the list does not give is NaN.
 *
 * @param family instances of one family are joined in the plot of tree size and the table of growth
 * @param target the ratio to the baseline that it should reach
 * @param lowestOptimum one end of a range that holds its value, from an independent source
 * @param bound the bound to reach under {@link Measure#STATED_BOUND}, or if no baseline gives one
 * @param futureBound a bound on the value of the future, which the other SDDPs have to be told
 * @param skipped the configurations that it is not run under
 */
record Instance(
    String name,
    List<String> arguments,
    String family,
    double target,
    double lowestOptimum,
    double highestOptimum,
    double bound,
    double futureBound,
    List<String> skipped,
    Protocol protocol) {
  /** Returns an instance of which nothing else is known. */
  static Instance of(String name, List<String> arguments) {
    double none = Double.NaN;
    return new Instance(
        name, arguments, "", none, none, none, none, none, List.of(), Protocol.DEFAULT);
  }

  Instance with(Protocol other) {
    return new Instance(
        name,
        arguments,
        family,
        target,
        lowestOptimum,
        highestOptimum,
        bound,
        futureBound,
        skipped,
        other);
  }

  boolean runsUnder(Configuration configuration) {
    return !skipped.contains(configuration.name());
  }

  /** Returns the most that a value can be from the optimum, as a share of that. */
  double distanceToOptimum(double value) {
    return Math.max(Math.abs(value / lowestOptimum - 1), Math.abs(value / highestOptimum - 1));
  }
}
