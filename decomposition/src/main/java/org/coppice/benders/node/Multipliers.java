package org.coppice.benders.node;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The duals of one node LP that are not zero, scaled. They are what proves a cut.
 *
 * @param keys a row of the node's block, or the complement of a cut's {@link #keyOf key}
 */
public record Multipliers(long[] keys, double[] values) implements Serializable {
  static final Multipliers NONE = new Multipliers(new long[0], new double[0]);

  /** Names a cut by its group's position in the future, and its own among those of its kind. */
  public static long keyOf(int group, int position, boolean feasibility) {
    return (long) group << 32 | (2L * position + (feasibility ? 1 : 0));
  }

  public static int groupOf(long key) {
    return (int) (key >> 32);
  }

  public static int positionOf(long key) {
    return (int) ((key & 0xffffffffL) / 2);
  }

  public static boolean isFeasibility(long key) {
    return key % 2 == 1;
  }

  /** Tells of each optimality cut that has a multiplier: its position, and that multiplier. */
  public void forEachCut(ObjDoubleConsumer<Integer> action) {
    for (int k = 0; k < keys.length; k++) {
      if (keys[k] < 0 && !isFeasibility(~keys[k])) {
        action.accept(positionOf(~keys[k]), values[k]);
      }
    }
  }

  /** Returns the multipliers divided by a number. */
  public Multipliers over(double divisor) {
    return new Multipliers(keys, Arrays.stream(values).map(value -> value / divisor).toArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Multipliers that
        && Arrays.equals(keys, that.keys)
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(keys) + Arrays.hashCode(values);
  }
}
