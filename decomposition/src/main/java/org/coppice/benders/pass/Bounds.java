package org.coppice.benders.pass;

import org.coppice.solver.Result;
import org.jspecify.annotations.Nullable;

/**
 * The best bounds of one solve, as scaled costs to minimise, and the decisions that attain the
 * upper one.
 */
public final class Bounds {
  /** By how much rounding may lift the lower bound over the upper one. */
  private static final double LARGEST_OVERLAP = 1e-7;

  public double lower = Double.NEGATIVE_INFINITY;
  public double upper = Double.POSITIVE_INFINITY;

  /** The root's columns in the best plan, or else in its last solve; null before the first. */
  public double @Nullable [] rootPrimal;

  public double[] rootDuals = {};

  /** The best plan for each group of the root's future, once the upper bound is finite. */
  public Plan[] plans = Plan.NONE;

  /** Scaled cost per unit of the objective. */
  private final double unit;

  private final double gap;

  Bounds(double unit, double gap) {
    this.unit = unit;
    this.gap = gap;
  }

  /** Returns the relative gap between two scaled costs, measured in the program's own terms. */
  double gapBetween(double low, double high) {
    return unit > 0
        ? Result.relativeGap(low / unit, high / unit)
        : Result.relativeGap(high / unit, low / unit);
  }

  boolean haveMet() {
    return gapBetween(lower, upper) <= gap;
  }

  /** Returns whether the lower bound lies clearly above a feasible cost, so that a cut is wrong. */
  public boolean contradict() {
    return gapBetween(lower, upper) < -Math.max(gap, LARGEST_OVERLAP);
  }

  /** Returns the scaled difference that the gap allows, by the least that the optimum can be. */
  double allowance() {
    if (!Double.isFinite(lower)) {
      return 0;
    }
    double size = lower > 0 ? lower : upper < 0 ? -upper : Double.isFinite(upper) ? 0 : -lower;
    return gap * (size + 0.1 * Math.abs(unit));
  }
}
