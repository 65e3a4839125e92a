package org.coppice.benders.partition;

/**
 * A running mean of one stage's trial states. At a state with empty stocks an LP has many optimal
 * duals, most of them needlessly steep. A small step towards the mean picks the one that is highest
 * there, as Magnanti and Wong's cuts do. A dual is valid wherever it was found.
 */
final class CorePoint {
  private static final double NUDGE = 0.02;
  private static final double WEIGHT_OF_NEWEST = 0.03;

  private double[] mean = {};

  /** Counts a state in, and returns it moved a little towards the mean. */
  double[] nudge(double[] state) {
    if (mean.length == 0) {
      mean = state.clone();
    }
    double[] nudged = new double[state.length];
    for (int k = 0; k < state.length; k++) {
      mean[k] += WEIGHT_OF_NEWEST * (state[k] - mean[k]);
      nudged[k] = state[k] + NUDGE * (mean[k] - state[k]);
    }
    return nudged;
  }
}
