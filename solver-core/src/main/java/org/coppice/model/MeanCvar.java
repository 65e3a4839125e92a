package org.coppice.model;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.coppice.model.risk.CvarMixture;

/** A mixture of the mean and CVaR. A tail of zero is the worst case. */
record MeanCvar(double weight, double tail) implements RiskMeasure, CvarMixture {
  static final MeanCvar EXPECTATION = new MeanCvar(0, 1);

  @Override
  public double[] reweight(double[] probabilities, double[] costs) {
    int[] worstFirst = new int[costs.length];
    Arrays.setAll(worstFirst, k -> k);
    IntArrays.mergeSort(worstFirst, (a, b) -> Double.compare(costs[b], costs[a]));
    double[] adjusted = new double[costs.length];
    double remaining = 1;
    for (int k : worstFirst) {
      double share = Math.min(remaining, probabilities[k] / tail);
      remaining -= share;
      adjusted[k] = (1 - weight) * probabilities[k] + weight * share;
    }
    return adjusted;
  }

  @Override
  public String toString() {
    if (weight == 0) {
      return "expectation";
    }
    return tail == 0 ? "worst case" : "mean-CVaR (weight " + weight + ", tail " + tail + ")";
  }
}
