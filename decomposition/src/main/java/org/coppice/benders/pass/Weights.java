package org.coppice.benders.pass;

import static com.google.common.base.Preconditions.checkArgument;

import org.coppice.benders.strategy.PathSampling;

/** Sums of weights, and draws by them. */
public final class Weights {
  private Weights() {}

  public static double sum(double[] weights) {
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    return sum;
  }

  /** Returns the position at which the running sum passes a share of the total. */
  public static int positionAt(double[] weights, double share) {
    double rest = share * sum(weights);
    int position = 0;
    while (position < weights.length - 1 && (rest -= weights[position]) >= 0) {
      position++;
    }
    return position;
  }

  /** Returns the weights that a path sampling gives some outcomes, or throws if they are unfit. */
  public static double[] of(PathSampling sampling, PathSampling.Successors next, int outcomes) {
    double[] weights = sampling.weights(next);
    boolean valid = weights.length == outcomes;
    for (double weight : weights) {
      valid &= weight >= 0;
    }
    double total = sum(weights);
    checkArgument(
        valid && total > 0 && Double.isFinite(total),
        "the path sampling must return a finite weight for each of the %s outcomes, none negative"
            + " and not all zero",
        outcomes);
    return weights;
  }
}
