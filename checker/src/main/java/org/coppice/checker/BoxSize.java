package org.coppice.checker;

import java.util.List;
import org.coppice.model.Parameter.Kind;

/** Chooses the box from the program alone, so that no certificate can shrink it. */
final class BoxSize {
  /** How far the box lies beyond the program's largest quantity, at the least. */
  static final double HEADROOM = 1000;

  /** From here on, a limit that zero satisfies is taken for a way to write "no limit". */
  private static final double LOOSE = 1e9;

  private double largest = 1;

  private BoxSize() {}

  /** Returns a power of ten. */
  static double of(List<Hull> hulls, Interval[][] derivedBounds) {
    BoxSize size = new BoxSize();
    for (Hull hull : hulls) {
      for (int j = 0; j < hull.template.variableCount; j++) {
        size.coverLimits(hull.of(Kind.LOWER_BOUND, j), hull.of(Kind.UPPER_BOUND, j));
        Interval derived = derivedBounds[hull.template.stage.index()][j];
        size.coverForced(Math.max(derived.lower(), -derived.upper()));
      }
      for (int row = 0; row < hull.template.rowCount; row++) {
        size.coverRow(hull, row);
      }
    }
    return Math.pow(10, Math.ceil(Math.log10(HEADROOM * size.largest)));
  }

  private void coverRow(Hull hull, int row) {
    Template template = hull.template;
    double steepest = 0;
    for (int entry = template.rowStart[row]; entry < template.rowStart[row + 1]; entry++) {
      steepest = Math.max(steepest, hull.of(Kind.COEFFICIENT, entry).magnitude());
    }
    // Small coefficients take large values to reach a limit.
    double stretch = steepest == 0 ? 0 : Math.max(1, 1 / steepest);
    Interval rhs = hull.of(Kind.RHS, row);
    for (double value : new double[] {rhs.lower(), rhs.upper()}) {
      Interval limits =
          template.rowLimits(row, Interval.of(value), hull.of(Kind.RANGE, row).upper());
      coverLimits(Interval.of(stretch * limits.lower()), Interval.of(stretch * limits.upper()));
    }
  }

  private void coverLimits(Interval lower, Interval upper) {
    for (double limit : new double[] {lower.lower(), lower.upper(), upper.lower(), upper.upper()}) {
      if (Math.abs(limit) < LOOSE) {
        largest = Math.max(largest, Math.abs(limit));
      }
    }
    coverForced(Math.max(lower.upper(), -upper.lower()));
  }

  /** Covers a distance from zero that a limit enforces, however large it is. */
  private void coverForced(double distance) {
    if (distance > largest) {
      largest = distance;
    }
  }
}
