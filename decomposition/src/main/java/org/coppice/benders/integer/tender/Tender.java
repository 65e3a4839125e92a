package org.coppice.benders.integer.tender;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A weighted sum of the state's components. Its largest weight is 1, so that rows which see
 * multiples of one sum share a tender.
 */
record Tender(int[] components, double[] weights) {

  /** Returns the tender that is one component. */
  static Tender of(int component) {
    return new Tender(new int[] {component}, new double[] {1});
  }

  double at(double[] state) {
    double sum = 0;
    for (int k = 0; k < components.length; k++) {
      sum += weights[k] * state[components[k]];
    }
    return sum;
  }

  /** Returns whether the sum is whole, given which components are. */
  boolean isInteger(boolean[] integer) {
    return IntStream.range(0, components.length)
        .allMatch(k -> integer[components[k]] && Math.abs(weights[k]) == 1);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tender that
        && Arrays.equals(components, that.components)
        && Arrays.equals(weights, that.weights);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(components) + Arrays.hashCode(weights);
  }
}
