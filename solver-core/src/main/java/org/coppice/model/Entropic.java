package org.coppice.model;

import java.util.Arrays;

/**
 * The entropic measure. Its penalty is the relative entropy of the weights, over the aversion.
 * {@link StrictMath} keeps the fingerprints of policies the same on every machine.
 */
record Entropic(double aversion) implements RiskMeasure {
  /** Smaller weights change no digit of the measure, and would only trouble an LP. */
  private static final double NEGLIGIBLE = 1e-16;

  @Override
  public double[] reweight(double[] probabilities, double[] costs) {
    double worst = Arrays.stream(costs).max().orElse(0);
    double[] weights = new double[costs.length];
    Arrays.setAll(weights, k -> probabilities[k] * StrictMath.exp(aversion * (costs[k] - worst)));
    double total = Arrays.stream(weights).sum();
    Arrays.setAll(weights, k -> weights[k] < NEGLIGIBLE * total ? 0 : weights[k] / total);
    return weights;
  }

  /**
   * Sums {@code q log(q / p) - (q - p)}. The second terms add up to 0, and leave every summand of
   * second order in {@code q - p}, so that a tiny aversion does not magnify rounding.
   */
  @Override
  public double penalty(double[] probabilities, double[] weights) {
    double entropy = 0;
    for (int k = 0; k < weights.length; k++) {
      double change = weights[k] - probabilities[k];
      double logarithm =
          Math.abs(change) < probabilities[k] / 2
              ? StrictMath.log1p(change / probabilities[k])
              : StrictMath.log(weights[k] / probabilities[k]);
      entropy += Math.max(0, (weights[k] > 0 ? weights[k] * logarithm : 0) - change);
    }
    return entropy / aversion;
  }

  @Override
  public String toString() {
    return "entropic (aversion " + aversion + ")";
  }
}
