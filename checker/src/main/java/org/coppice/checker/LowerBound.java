package org.coppice.checker;

import static org.coppice.checker.Rounding.addDown;
import static org.coppice.checker.Rounding.multiplyDown;

/**
 * A number that some quantity is proved not to fall below, with and without the assumed box.
 *
 * @param outright holds for every feasible policy
 * @param inBox holds for those that stay in the box
 * @param boxCharge what {@code inBox} has paid for the size of the box, and so the most that it
 *     would fall if the box were doubled
 */
record LowerBound(double outright, double inBox, double boxCharge) {
  static final LowerBound ZERO = of(0);
  static final LowerBound NONE = of(Double.NEGATIVE_INFINITY);

  static LowerBound of(double outright) {
    return new LowerBound(outright, outright, 0);
  }

  LowerBound plus(LowerBound other) {
    return new LowerBound(
        addDown(outright, other.outright),
        addDown(inBox, other.inBox),
        boxCharge + other.boxCharge);
  }

  /** Multiplies by a weight whose true value is not negative. */
  LowerBound times(Interval weight) {
    Interval factor = weight.atLeast(0);
    return new LowerBound(
        times(outright, factor), times(inBox, factor), multiplyDown(boxCharge, factor.upper()));
  }

  private static double times(double value, Interval factor) {
    return multiplyDown(value, value >= 0 ? factor.lower() : factor.upper());
  }

  LowerBound atMost(double limit) {
    return limit <= outright
        ? of(limit)
        : new LowerBound(outright, Math.min(inBox, limit), boxCharge);
  }
}
