package org.coppice.lp;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * One solve of a program with integer columns.
 *
 * <p>A value within the integrality tolerance can switch on a big-M row for free, and HiGHS then
 * returns or prunes the wrong point. So columns with huge entries are branched on here, exactly,
 * and any answer counts only if it survives rounding, which also yields the duals.
 */
final class IntegerSearch {
  private static final double TOLERANCE = 1e-7;

  /** Entries from which the usual integrality tolerance shows, and from which the finest does. */
  private static final double LARGE_ENTRY = 1e4;

  private static final double HUGE_ENTRY = 1e6;

  /** Bounds on the integer columns, and the least that a point within them can cost. */
  private record Box(double[] lower, double[] upper, double least) {}

  /** The least that any point can cost. */
  double bound = Double.NEGATIVE_INFINITY;

  /** Whether the search was stopped with a feasible point in hand. */
  boolean hasIncumbent;

  private final HighsLp lp;
  private final int[] integers;
  private final double gap;
  private final BooleanSupplier stop;
  private final double[] largestEntries;
  private final Box original;
  private final Deque<Box> open = new ArrayDeque<>();
  private double[] best = {};
  private double bestValue = Double.POSITIVE_INFINITY;
  private double proved = Double.POSITIVE_INFINITY;

  IntegerSearch(HighsLp lp, int[] integers, double gap, BooleanSupplier stop) {
    this.lp = lp;
    this.integers = integers;
    this.gap = gap;
    this.stop = stop;
    largestEntries = select(lp.check.largestEntries());
    original = new Box(select(lp.check.lower), select(lp.check.upper), bound);
  }

  /** Searches, and leaves the best point as the LP's solution, also when it is stopped. */
  LpStatus run() {
    open.push(
        new Box(
            Arrays.stream(original.lower).map(value -> Math.ceil(value - TOLERANCE)).toArray(),
            Arrays.stream(original.upper).map(value -> Math.floor(value + TOLERANCE)).toArray(),
            Double.NEGATIVE_INFINITY));
    LpStatus status = LpStatus.OPTIMAL;
    while (!open.isEmpty() && (status == LpStatus.OPTIMAL || status == LpStatus.INFEASIBLE)) {
      status = explore(open.pop());
    }
    if (status == LpStatus.STOPPED) {
      hasIncumbent = best.length > 0 && fix(best) == LpStatus.OPTIMAL;
      bound = open.stream().mapToDouble(Box::least).reduce(Math.min(proved, bestValue), Math::min);
    } else if (status == LpStatus.OPTIMAL || status == LpStatus.INFEASIBLE) {
      status = best.length == 0 ? LpStatus.INFEASIBLE : fix(best);
      bound = Math.min(proved, bestValue);
    }
    lp.setColumnBounds(integers.length, integers, original.lower, original.upper);
    return status;
  }

  private LpStatus explore(Box box) {
    lp.setColumnBounds(integers.length, integers, box.lower, box.upper);
    LpStatus status =
        stop.getAsBoolean() ? LpStatus.STOPPED : lp.solveContinuous(LpMethod.SIMPLEX, stop);
    if (status == LpStatus.STOPPED) {
      open.push(box);
    }
    if (status != LpStatus.OPTIMAL || lp.objective() >= bestValue) {
      return status;
    }
    double[] point = select(lp.primal());
    if (Arrays.stream(point).allMatch(value -> value == Math.rint(value))) {
      offer(point);
      return status;
    }
    int chosen = -1;
    for (int k = 0; k < integers.length; k++) {
      boolean dangerous = largestEntries[k] >= HUGE_ENTRY && box.lower[k] < box.upper[k];
      chosen = dangerous && (chosen < 0 || point[k] != Math.rint(point[k])) ? k : chosen;
    }
    if (chosen < 0) {
      return delegate(new Box(box.lower, box.upper, lp.objective()));
    }
    Box down = new Box(box.lower, box.upper.clone(), lp.objective());
    Box up = new Box(box.lower.clone(), box.upper, lp.objective());
    down.upper[chosen] = Math.min(Math.floor(point[chosen]), box.upper[chosen] - 1);
    up.lower[chosen] = down.upper[chosen] + 1;
    open.push(down);
    open.push(up);
    return status;
  }

  /** Has HiGHS search a box. */
  private LpStatus delegate(Box box) {
    boolean large = Arrays.stream(largestEntries).anyMatch(entry -> entry >= LARGE_ENTRY);
    LpStatus status = LpStatus.FAILED;
    for (HighsSettings attempt :
        large
            ? List.of(HighsSettings.STRICT_INTEGER, HighsSettings.INTEGER)
            : List.of(HighsSettings.INTEGER, HighsSettings.STRICT_INTEGER)) {
      lp.setColumnBounds(integers.length, integers, box.lower, box.upper);
      status = lp.solveMixed(attempt, stop);
      double least = lp.bound();
      double[] rounded = Arrays.stream(select(lp.primal())).map(Math::rint).toArray();
      if (status == LpStatus.STOPPED) {
        proved = Math.min(proved, least > box.least ? least : box.least);
        if (lp.hasIncumbent() && fix(rounded) == LpStatus.OPTIMAL) {
          offer(rounded);
        }
        return status;
      }
      if (status == LpStatus.OPTIMAL
          && fix(rounded) == LpStatus.OPTIMAL
          && lp.objective() - least <= (gap + TOLERANCE) * (10 + Math.abs(lp.objective()))) {
        proved = Math.min(proved, least);
        offer(rounded);
        return status;
      }
    }
    return status == LpStatus.INFEASIBLE ? status : LpStatus.FAILED;
  }

  private void offer(double[] point) {
    if (lp.objective() < bestValue) {
      best = point;
      bestValue = lp.objective();
    }
  }

  /** Solves for the continuous columns. A stop does not end this, or the point would be lost. */
  private LpStatus fix(double[] point) {
    lp.setColumnBounds(integers.length, integers, point, point);
    return lp.solveContinuous(LpMethod.SIMPLEX, () -> false);
  }

  private double[] select(double[] columns) {
    return Arrays.stream(integers).mapToDouble(j -> columns[j]).toArray();
  }
}
