package org.coppice.model;

import com.google.common.primitives.Doubles;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * The worst expectation over a chi-squared ball around the probabilities.
 *
 * <p>The maximiser is proportional to {@code p * max(Z - threshold, 0)}. If the outcomes above the
 * threshold have mass P, mean m and variance v, then their weights are {@code p / P * (1 + tilt *
 * (Z - m))}, and the ball's surface is reached at {@code tilt^2 = ((1 + radius) P - 1) / v}. So the
 * worst outcomes are taken in for as long as the next one would get a positive weight.
 */
record ChiSquared(double radius) implements RiskMeasure {
  /** Costs with less variance than this count as equal, since their tilt could overflow. */
  private static final double TIED = 1e-280;

  @Override
  public double[] reweight(double[] probabilities, double[] rawCosts) {
    // Costs are counted from the worst, so that a large common part does not cancel, and in units
    // of their spread, so that no square vanishes.
    double worstRaw = Doubles.max(rawCosts);
    int exponent = Math.getExponent(worstRaw - Doubles.min(rawCosts));
    double[] costs =
        Arrays.stream(rawCosts).map(cost -> Math.scalb(cost - worstRaw, -exponent)).toArray();
    int[] worstFirst = new int[costs.length];
    Arrays.setAll(worstFirst, k -> k);
    IntArrays.mergeSort(worstFirst, (a, b) -> Double.compare(costs[b], costs[a]));
    double[] massFrom = new double[costs.length + 1];
    for (int rank = costs.length - 1; rank >= 0; rank--) {
      massFrom[rank] = massFrom[rank + 1] + probabilities[worstFirst[rank]];
    }
    double mass = 0;
    double mean = 0;
    double squares = 0;
    double room = -1;
    int taken = 0;
    for (int k : worstFirst) {
      double below = costs[k] - mean;
      if (room >= 0 && below < 0 && room * below * below >= squares / mass) {
        break;
      }
      squares += probabilities[k] * below * below * mass / (mass + probabilities[k]);
      mass += probabilities[k];
      mean += below * probabilities[k] / mass;
      room = radius * mass - massFrom[++taken];
    }
    double tilt = squares > TIED ? Math.sqrt(room * mass / squares) : 0;
    double[] weights = new double[costs.length];
    for (int rank = 0; rank < taken; rank++) {
      int k = worstFirst[rank];
      weights[k] = probabilities[k] * Math.max(0, 1 + tilt * (costs[k] - mean));
    }
    double total = Arrays.stream(weights).sum();
    Arrays.setAll(weights, k -> weights[k] / total);
    return weights;
  }

  @Override
  public String toString() {
    return "chi-squared (radius " + radius + ")";
  }
}
