package org.coppice.internal;

/**
 * What a scaled value may be off by, given the size of the terms that it was computed from.
 *
 * <p>Rounding at a point far out can exceed the whole gap at the optimum. So whatever must stay a
 * lower bound is lowered by a margin, and an upper bound raised. Ordinary sizes need none.
 */
public final class Rounding {
  /** The LPs' own tolerance. Errors below it need no margin. */
  private static final double TOLERATED = 1e-7;

  private Rounding() {}

  /** Returns a margin that leaves three digits for the conditioning of a basis. */
  public static double wideMargin(double size) {
    return beyondTolerance(1e-13 * size);
  }

  /** Returns a margin of a few units in the last place. */
  public static double narrowMargin(double size) {
    return beyondTolerance(1e-15 * size);
  }

  /** Returns the margin for an error that is known. */
  public static double beyondTolerance(double error) {
    return Math.max(0, error - TOLERATED);
  }
}
