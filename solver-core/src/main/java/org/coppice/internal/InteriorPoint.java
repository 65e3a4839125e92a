package org.coppice.internal;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.interior.Barrier;
import org.jspecify.annotations.Nullable;

/**
 * A point well inside the feasible set of an LP, as a level method wants for its next trial (Pecci
 * and Jenkins, 2024). It keeps off every face that it can, but is not the analytic centre: it may
 * lie much nearer to one face than to the opposite one.
 */
public final class InteriorPoint {
  /** By how much a point may miss a row or a bound. It is absolute, so callers scale their LP. */
  private static final double TOLERANCE = 1e-6;

  private InteriorPoint() {}

  /**
   * Returns the columns' values, which lie within their bounds, or null if it is stopped or finds
   * no point that satisfies the rows within 1e-6. Costs and integrality are ignored. The same
   * program always gives the same point.
   */
  public static double @Nullable [] of(LinearProgram program, BooleanSupplier stop) {
    if (stop.getAsBoolean()) {
      return null;
    }
    double[] point = center(program, stop);
    if (point == null) {
      return null;
    }
    Arrays.setAll(
        point, j -> Math.max(program.lowerBound(j), Math.min(program.upperBound(j), point[j])));
    return satisfies(program, point) ? point : null;
  }

  /** Values of the columns and duals of the rows. Neither need be feasible. */
  public record Guess(double[] primal, double[] duals) {}

  /**
   * Returns a guess amid the optimal solutions, or null if it is stopped or has none. That takes
   * about half the time of an optimal vertex.
   */
  public static @Nullable Guess nearOptimum(LinearProgram program, BooleanSupplier stop) {
    Barrier.End end = Barrier.minimize(program, stop);
    return end == null ? null : new Guess(end.primal(), end.duals());
  }

  private static double @Nullable [] center(LinearProgram program, BooleanSupplier stop) {
    if (!hasBindingEntry(program)) {
      return middleOfBox(program);
    }
    Barrier.End end = Barrier.center(program, stop);
    return end == null ? null : end.primal();
  }

  /** HiGHS answers a program without one by inspection, with a corner of the box. */
  private static boolean hasBindingEntry(LinearProgram program) {
    for (int row = 0; row < program.rowCount(); row++) {
      if (program.rowStart(row) < program.rowStart(row + 1)
          && (Double.isFinite(program.rowLowerBound(row))
              || Double.isFinite(program.rowUpperBound(row)))) {
        return true;
      }
    }
    return false;
  }

  private static double[] middleOfBox(LinearProgram program) {
    double[] point = new double[program.columnCount()];
    Arrays.setAll(point, j -> between(program.lowerBound(j), program.upperBound(j)));
    return point;
  }

  private static double between(double lower, double upper) {
    if (Double.isFinite(lower)) {
      return Double.isFinite(upper) ? lower / 2 + upper / 2 : lower + Math.max(1, Math.abs(lower));
    }
    return Double.isFinite(upper) ? upper - Math.max(1, Math.abs(upper)) : 0;
  }

  private static boolean satisfies(LinearProgram program, double[] point) {
    for (int j = 0; j < point.length; j++) {
      if (!isWithin(point[j], program.lowerBound(j), program.upperBound(j))) {
        return false;
      }
    }
    for (int row = 0; row < program.rowCount(); row++) {
      double left = 0;
      for (int entry = program.rowStart(row); entry < program.rowStart(row + 1); entry++) {
        left += program.entryValue(entry) * point[program.entryColumn(entry)];
      }
      if (!isWithin(left, program.rowLowerBound(row), program.rowUpperBound(row))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isWithin(double value, double lower, double upper) {
    return Double.isFinite(value) && value >= lower - TOLERANCE && value <= upper + TOLERANCE;
  }
}
