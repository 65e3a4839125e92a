package org.coppice.benders.node;

import it.unimi.dsi.fastutil.HashCommon;
import org.coppice.internal.Tolerances;

/** Recognises states that are the same but for rounding errors. */
public final class StateKeys {
  /** Adding this rounds small values to an absolute grid, and leaves large ones relative. */
  private static final double OFFSET = 61.803;

  private static final int IGNORED_BITS = 12;

  private StateKeys() {}

  /** Returns the key of a state. */
  public static long of(double[] state) {
    long key = 0;
    for (double value : state) {
      long cell = Double.doubleToRawLongBits(Math.abs(value) + OFFSET) >>> IGNORED_BITS;
      key = HashCommon.murmurHash3(key + (value < -Tolerances.SAME_STATE ? ~cell : cell));
    }
    return key;
  }

  /** Returns the key of a state at one group or branch. */
  public static long at(long key, int id) {
    return HashCommon.mix(key + id);
  }

  /** Confirms that states with equal keys are the same. */
  public static boolean same(double[] first, double[] second) {
    if (first == second) {
      return true;
    }
    if (first.length != second.length) {
      return false;
    }
    for (int k = 0; k < first.length; k++) {
      if (Math.abs(first[k] - second[k]) > Tolerances.SAME_STATE * (OFFSET + Math.abs(first[k]))) {
        return false;
      }
    }
    return true;
  }
}
