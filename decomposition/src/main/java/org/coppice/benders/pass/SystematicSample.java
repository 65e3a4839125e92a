package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Chooses a given number of items by their masses: the heavy ones for certain, and the others by
 * systematic sampling (Fearnhead and Clifford, 2003). Dividing a chosen item's mass by its chance
 * keeps sums unbiased.
 *
 * <p>Chances go by the square root of the mass: rare states are where the cuts are poorest.
 */
final class SystematicSample {
  private SystematicSample() {}

  /**
   * Returns the chance with which each item was chosen, or 0. There are more than {@code count}.
   */
  static double[] draw(double[] masses, int count, UniformRandomProvider random) {
    double[] claims = Arrays.stream(masses).map(Math::sqrt).toArray();
    double threshold = threshold(claims, count);
    int[] order = new int[masses.length];
    Arrays.setAll(order, item -> item);
    // In their own order the items repeat with the branching, and a fixed stride would lock on.
    for (int k = order.length - 1; k > 0; k--) {
      IntArrays.swap(order, k, random.nextInt(k + 1));
    }
    double[] chances = new double[masses.length];
    double position = random.nextDouble();
    for (int item : order) {
      double chance = Math.min(1, claims[item] / threshold);
      position += chance;
      if (position >= 1) {
        position -= 1;
        chances[item] = chance;
      }
    }
    return chances;
  }

  /** Returns the claim from which an item is certain, such that the chances add up to the count. */
  private static double threshold(double[] claims, int count) {
    double[] sorted = claims.clone();
    Arrays.sort(sorted);
    double[] below = sorted.clone();
    for (int k = 1; k < below.length; k++) {
      below[k] += below[k - 1];
    }
    int heaviest = sorted.length - 1;
    int left = count;
    while (left > 1 && sorted[heaviest] * left >= below[heaviest]) {
      heaviest--;
      left--;
    }
    return below[heaviest] / left;
  }
}
