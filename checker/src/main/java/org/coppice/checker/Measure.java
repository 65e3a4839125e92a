package org.coppice.checker;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.coppice.model.risk.CvarMixture;

/**
 * The measure {@code (1 - weight) * mean + weight * CVaR}, bounded from either side. A tail of zero
 * is the worst case.
 *
 * <p>Probabilities need not add up to 1. With their total T, a node's future is T times the measure
 * under the probabilities divided by T.
 */
record Measure(double weight, double tail) {
  static Measure of(CvarMixture mixture) {
    return new Measure(mixture.weight(), mixture.tail());
  }

  boolean isExpectation() {
    return weight == 0;
  }

  static Interval total(Interval[] probabilities) {
    Sum total = new Sum();
    for (Interval probability : probabilities) {
      total.add(probability);
    }
    return total.value();
  }

  /**
   * Encloses weights whose mean of any costs is at most their measure.
   *
   * <p>CVaR is the largest mean under shares that add up to 1 and are at most {@code probability /
   * tail}. Handing them out greedily obeys that in any order, and is best with the worst first.
   */
  Interval[] weights(Interval[] probabilities, int[] order) {
    Interval total = total(probabilities);
    Interval weightOfMean = Interval.ONE.minus(Interval.of(weight));
    Interval[] weights = new Interval[probabilities.length];
    Sum served = new Sum();
    Interval remaining = Interval.ONE;
    for (int k : order) {
      Interval probability = probabilities[k].dividedBy(total);
      served.add(probability);
      Interval left =
          tail == 0 || isExpectation()
              ? Interval.ZERO
              : Interval.ONE.minus(served.value().dividedBy(Interval.of(tail))).atLeast(0);
      Interval share = remaining.minus(left).atLeast(0);
      weights[k] = probability.times(weightOfMean).plus(share.times(weight));
      remaining = left;
    }
    return weights;
  }

  /**
   * Bounds a node's future from above, given such bounds on its children.
   *
   * <p>For any threshold t, CVaR is at most {@code t + E[max(0, cost - t)] / tail} (Rockafellar and
   * Uryasev, 2000).
   */
  double futureAtMost(Interval[] probabilities, double[] costs) {
    Sum mean = new Sum();
    for (int k = 0; k < costs.length; k++) {
      mean.add(probabilities[k], costs[k]);
    }
    if (isExpectation() || costs.length == 0) {
      return mean.value().upper();
    }
    Interval total = total(probabilities);
    double threshold = valueAtRisk(probabilities, costs, tail * total.upper());
    Sum excess = new Sum();
    for (int k = 0; k < costs.length; k++) {
      excess.add(probabilities[k], Math.max(0, Rounding.addUp(costs[k], -threshold)));
    }
    Interval cvar = total.times(threshold);
    if (!excess.isZero()) {
      cvar = cvar.plus(excess.value().dividedBy(Interval.of(tail)));
    }
    Interval weightOfMean = Interval.ONE.minus(Interval.of(weight));
    return mean.value().times(weightOfMean).plus(cvar.times(weight)).upper();
  }

  /** Returns the best threshold. Rounding here can loosen the bound, but not break it. */
  private static double valueAtRisk(Interval[] probabilities, double[] costs, double tailMass) {
    Integer[] worstFirst = IntStream.range(0, costs.length).boxed().toArray(Integer[]::new);
    Arrays.sort(worstFirst, Comparator.comparingDouble(k -> -costs[k]));
    int last = 0;
    double mass = probabilities[worstFirst[0]].upper();
    while (mass < tailMass && last + 1 < costs.length) {
      mass += probabilities[worstFirst[++last]].upper();
    }
    return costs[worstFirst[last]];
  }
}
