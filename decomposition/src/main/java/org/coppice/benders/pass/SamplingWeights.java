package org.coppice.benders.pass;

import static com.google.common.base.Preconditions.checkArgument;

import org.coppice.benders.strategy.PathSampling;
import org.coppice.support.Weights;

/** Asks a user's path sampling for its weights, and checks them. */
public final class SamplingWeights {
  private SamplingWeights() {}

  /** Returns the weights that a path sampling gives some outcomes, or throws if they are unfit. */
  public static double[] of(PathSampling sampling, PathSampling.Successors next, int outcomes) {
    double[] weights = sampling.weights(next);
    boolean valid = weights.length == outcomes;
    for (double weight : weights) {
      valid &= weight >= 0;
    }
    double total = Weights.sum(weights);
    checkArgument(
        valid && total > 0 && Double.isFinite(total),
        "the path sampling must return a finite weight for each of the %s outcomes, none negative"
            + " and not all zero",
        outcomes);
    return weights;
  }
}
