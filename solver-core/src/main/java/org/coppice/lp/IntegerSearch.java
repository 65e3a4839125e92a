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

  /** Bounds on the integer columns. */
  private record Box(double[] lower, double[] upper) {}

  /** The least that any point can cost. */
  double bound = Double.NEGATIVE_INFINITY;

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
    original = new Box(select(lp.check.lower), select(lp.check.upper));
  }

  /** Searches, and leaves the best point as the LP's solution. */
  LpStatus run() {
    open.push(
        new Box(
            Arrays.stream(original.lower).map(value -> Math.ceil(value - TOLERANCE)).toArray(),
            Arrays.stream(original.upper).map(value -> Math.floor(value + TOLERANCE)).toArray()));
    LpStatus status = LpStatus.OPTIMAL;
    while (!open.isEmpty() && (status == LpStatus.OPTIMAL || status == LpStatus.INFEASIBLE)) {
      status = explore(open.pop());
    }
    if (status == LpStatus.OPTIMAL || status == LpStatus.INFEASIBLE) {
      status = best.length == 0 ? LpStatus.INFEASIBLE : relax(new Box(best, best));
      bound = Math.min(proved, bestValue);
    }
    lp.setColumnBounds(integers.length, integers, original.lower, original.upper);
    return status;
  }

  private LpStatus explore(Box box) {
    LpStatus status = relax(box);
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
      return delegate(box);
    }
    Box down = new Box(box.lower, box.upper.clone());
    Box up = new Box(box.lower.clone(), box.upper);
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
      if (status == LpStatus.STOPPED) {
        bound = open.isEmpty() ? Math.min(least, Math.min(proved, bestValue)) : bound;
        return status;
      }
      double[] rounded = Arrays.stream(select(lp.primal())).map(Math::rint).toArray();
      if (status == LpStatus.OPTIMAL
          && relax(new Box(rounded, rounded)) == LpStatus.OPTIMAL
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

  private LpStatus relax(Box box) {
    lp.setColumnBounds(integers.length, integers, box.lower, box.upper);
    return stop.getAsBoolean() ? LpStatus.STOPPED : lp.solveContinuous(LpMethod.SIMPLEX, stop);
  }

  private double[] select(double[] columns) {
    return Arrays.stream(integers).mapToDouble(j -> columns[j]).toArray();
  }
}
