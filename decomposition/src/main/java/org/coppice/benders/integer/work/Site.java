package org.coppice.benders.integer.work;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A state, and the cell whose cuts priced it. A state on a border has a site on either side. */
public record Site(double[] state, int cell) implements Serializable {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Site that && cell == that.cell && Arrays.equals(state, that.state);
  }

  @Override
  public int hashCode() {
    // Whole numbers differ only in their high bits, which Arrays.hashCode hardly mixes.
    long hash = cell;
    for (double value : state) {
      hash = (Long.rotateLeft(hash, 21) ^ Double.doubleToLongBits(value)) * 0x9e3779b97f4a7c15L;
    }
    return Long.hashCode(hash);
  }
}
