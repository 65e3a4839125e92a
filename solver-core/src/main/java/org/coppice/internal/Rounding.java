package org.coppice.internal;

/**
 * What a scaled value may be off by, given the size of the terms that it was computed from.
 *
 * <p>Rounding at a point far out can exceed the whole gap at the optimum. So whatever must stay a
 * lower bound is lowered by a margin, and an upper bound raised. Ordinary sizes need none.
 */
public final class Rounding {

  private Rounding() {}

  /** Returns a margin that leaves three digits for the conditioning of a basis. */
  public static double wideMargin(double size) {
    return beyondTolerance(Tolerances.WIDE_ROUNDING * size);
  }

  /** Returns a margin of a few units in the last place. */
  public static double narrowMargin(double size) {
    return beyondTolerance(Tolerances.NARROW_ROUNDING * size);
  }

  /** Returns the margin for an error that is known. */
  public static double beyondTolerance(double error) {
    return Math.max(0, error - Tolerances.LP);
  }
}
