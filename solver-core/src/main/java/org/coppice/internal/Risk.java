package org.coppice.internal;

import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;
import org.coppice.model.RiskMeasure;

/** Applies a risk measure to probabilities that need not add up to exactly 1. */
public final class Risk {
  private Risk() {}

  /** Returns the adjusted probabilities, which have the same sum as the given ones. */
  public static double[] weights(RiskMeasure measure, double[] probabilities, double[] costs) {
    if (probabilities.length <= 1 || measure.equals(RiskMeasure.expectation())) {
      return probabilities;
    }
    double total = Arrays.stream(probabilities).sum();
    double[] adjusted =
        measure.reweight(Arrays.stream(probabilities).map(p -> p / total).toArray(), costs.clone());
    checkState(
        adjusted.length == costs.length
            && Arrays.stream(adjusted).allMatch(q -> q >= 0)
            && Math.abs(Arrays.stream(adjusted).sum() - 1) < 1e-8,
        "the risk measure did not return a probability for each outcome");
    return Arrays.stream(adjusted).map(q -> q * total).toArray();
  }

  /** Returns the measure of finite costs. */
  public static double value(RiskMeasure measure, double[] probabilities, double[] costs) {
    double[] weights = weights(measure, probabilities, costs);
    double value = 0;
    for (int k = 0; k < costs.length; k++) {
      value += weights[k] * costs[k];
    }
    return value;
  }
}
