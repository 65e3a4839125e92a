package org.coppice.lp;

import java.util.Arrays;
import java.util.function.DoublePredicate;

/**
 * Keeps from HiGHS the numbers that it refuses: those so large that it takes them for infinity,
 * where infinity makes no sense. It gets stand-ins, and the LP fails for as long as it holds one.
 */
final class HighsRange {
  static final double LIMIT = 1e20;

  /** Whether HiGHS may hold a stand-in. It spares other LPs a look at all their numbers. */
  private boolean replaced;

  double[] lowerBounds(int count, double[] bounds) {
    return replace(count, bounds, HighsRange::isTooHigh, Double.NEGATIVE_INFINITY);
  }

  double[] upperBounds(int count, double[] bounds) {
    return replace(count, bounds, HighsRange::isTooLow, Double.POSITIVE_INFINITY);
  }

  double[] entries(int count, double[] values) {
    return replace(count, values, HighsRange::isTooLarge, 1);
  }

  /** Returns whether the LP, of which this is the true copy, has a number that HiGHS lacks. */
  boolean isExceededBy(OptimalityCheck copy) {
    if (replaced) {
      LinearProgram program = copy.program();
      replaced =
          Arrays.stream(program.lower).anyMatch(HighsRange::isTooHigh)
              || Arrays.stream(program.rowLower).anyMatch(HighsRange::isTooHigh)
              || Arrays.stream(program.upper).anyMatch(HighsRange::isTooLow)
              || Arrays.stream(program.rowUpper).anyMatch(HighsRange::isTooLow)
              || Arrays.stream(program.entryValue).anyMatch(HighsRange::isTooLarge);
    }
    return replaced;
  }

  private double[] replace(int count, double[] values, DoublePredicate refused, double standIn) {
    for (int k = 0; k < count; k++) {
      if (isTooLarge(values[k]) && refused.test(values[k])) {
        replaced = true;
        return Arrays.stream(values).map(value -> refused.test(value) ? standIn : value).toArray();
      }
    }
    return values;
  }

  private static boolean isTooHigh(double value) {
    return value > 0 && isTooLarge(value);
  }

  private static boolean isTooLow(double value) {
    return value < 0 && isTooLarge(value);
  }

  private static boolean isTooLarge(double value) {
    return Math.abs(value) >= LIMIT && Double.isFinite(value);
  }
}
