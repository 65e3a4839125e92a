package org.coppice.lp;

import com.google.common.base.Stopwatch;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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

  /** The nodes spent on checking a claim of HiGHS, and on a program that it cannot be left. */
  private static final int SPOT_CHECK = 200;

  private static final int FULL_CHECK = 2000;

  /** A range of an integer column that branching may never get through. */
  private static final double WIDE_RANGE = 1e4;

  /** Integer columns from which HiGHS can take minutes to find its first point. */
  private static final int MANY_COLUMNS = 10_000;

  /** How long after a stop the LP at a new point may still run, to find that point's duals. */
  private static final Duration LAST_LP = Duration.ofMillis(500);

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
  private final boolean hasHugeEntry;
  private final Box original;
  private final Deque<Box> open = new ArrayDeque<>();
  private final Stopwatch sinceStop = Stopwatch.createUnstarted();
  private @Nullable Incumbent best;
  private double proved = Double.POSITIVE_INFINITY;

  IntegerSearch(HighsLp lp, int[] integers, double gap, BooleanSupplier stop) {
    this.lp = lp;
    this.integers = integers;
    this.gap = gap;
    this.stop = stop;
    double[] ofAllColumns = lp.check.largestEntries();
    largestEntries = select(ofAllColumns);
    hasHugeEntry = Arrays.stream(ofAllColumns).anyMatch(entry -> entry >= HUGE_ENTRY);
    original = new Box(select(lp.check.lower), select(lp.check.upper), leastWithoutRows());
  }

  /** Searches, and leaves the best point as the LP's solution, also when it is stopped. */
  LpStatus run() {
    open.push(
        new Box(
            Arrays.stream(original.lower).map(value -> Math.ceil(value - TOLERANCE)).toArray(),
            Arrays.stream(original.upper).map(value -> Math.floor(value + TOLERANCE)).toArray(),
            original.least));
    if (lacksWholeSolution()) {
      open.clear();
    }
    LpStatus status = search();
    bound = open.stream().mapToDouble(Box::least).reduce(Math.min(proved, bestValue()), Math::min);
    if (status == LpStatus.STOPPED && best != null) {
      hasIncumbent = true;
      lp.adopt(best);
    } else if (status == LpStatus.UNBOUNDED || status == LpStatus.FAILED) {
      bound = Double.NEGATIVE_INFINITY;
    }
    lp.setColumnBounds(integers.length, integers, original.lower, original.upper);
    return status;
  }

  private boolean lacksWholeSolution() {
    return IntStream.range(0, integers.length)
            .anyMatch(k -> original.upper[k] - original.lower[k] >= WIDE_RANGE)
        && Lattice.isEmpty(lp.check.program(), integers);
  }

  /** Returns the bound of a search that is stopped in its first LP. */
  private double leastWithoutRows() {
    double least = lp.constant();
    for (int j = 0; j < lp.check.cost.length; j++) {
      double cost = lp.check.cost[j];
      least += cost == 0 ? 0 : cost * (cost > 0 ? lp.check.lower[j] : lp.check.upper[j]);
    }
    return least;
  }

  private LpStatus search() {
    LpStatus status = LpStatus.OPTIMAL;
    while (!open.isEmpty() && (status == LpStatus.OPTIMAL || status == LpStatus.INFEASIBLE)) {
      status = explore(open.pop());
    }
    if (status != LpStatus.OPTIMAL && status != LpStatus.INFEASIBLE) {
      return status;
    }
    return best == null ? LpStatus.INFEASIBLE : fix(select(best.primal()));
  }

  private LpStatus explore(Box box) {
    lp.setColumnBounds(integers.length, integers, box.lower, box.upper);
    LpStatus status =
        stop.getAsBoolean() ? LpStatus.STOPPED : lp.solveContinuous(LpMethod.SIMPLEX, stop);
    if (status == LpStatus.STOPPED) {
      open.push(box);
    }
    if (status != LpStatus.OPTIMAL || lp.objective() >= bestValue()) {
      return status;
    }
    double[] point = select(lp.primal());
    if (Arrays.stream(point).allMatch(value -> value == Math.rint(value))) {
      offer(Incumbent.of(lp));
      return status;
    }
    int chosen = -1;
    for (int k = 0; k < integers.length; k++) {
      boolean dangerous = largestEntries[k] >= HUGE_ENTRY && box.lower[k] < box.upper[k];
      chosen = dangerous && (chosen < 0 || point[k] != Math.rint(point[k])) ? k : chosen;
    }
    if (chosen < 0) {
      Box bounded = new Box(box.lower, box.upper, lp.objective());
      if (best == null && integers.length >= MANY_COLUMNS) {
        searchAround(point);
      }
      return settle(bounded);
    }
    Box down = new Box(box.lower, box.upper.clone(), lp.objective());
    Box up = new Box(box.lower.clone(), box.upper, lp.objective());
    down.upper[chosen] = Math.min(Math.floor(point[chosen]), box.upper[chosen] - 1);
    up.lower[chosen] = down.upper[chosen] + 1;
    // The narrower side goes first, because the other may have no end.
    boolean downFirst =
        down.upper[chosen] - box.lower[chosen] < box.upper[chosen] - up.lower[chosen];
    open.push(downFirst ? up : down);
    open.push(downFirst ? down : up);
    return status;
  }

  /** Looks for any rounding of the relaxation's point, so that an early stop has a solution. */
  private void searchAround(double[] point) {
    lp.setColumnBounds(
        integers.length,
        integers,
        Arrays.stream(point).map(value -> Math.floor(value + TOLERANCE)).toArray(),
        Arrays.stream(point).map(value -> Math.ceil(value - TOLERANCE)).toArray());
    lp.solveMixed(HighsSettings.FIRST_POINT, stop);
    if (lp.hasIncumbent()) {
      takePoint();
    }
  }

  /** Searches a box by plain branching where HiGHS is in doubt or fails, and else by HiGHS. */
  private LpStatus settle(Box box) {
    CrossCheck check = new CrossCheck(lp, integers, box.lower, box.upper, this::takePoint, stop);
    if (!(hasHugeEntry && check.search(bestValue(), FULL_CHECK))) {
      LpStatus status = delegate(box, check);
      if (status != LpStatus.FAILED || hasHugeEntry || !check.search(bestValue(), FULL_CHECK)) {
        return status;
      }
    }
    proved = Math.min(proved, check.least);
    return LpStatus.OPTIMAL;
  }

  /** Has HiGHS search a box. */
  private LpStatus delegate(Box box, CrossCheck check) {
    boolean large = Arrays.stream(largestEntries).anyMatch(entry -> entry >= LARGE_ENTRY);
    LpStatus status = LpStatus.FAILED;
    boolean hasPoint = false;
    for (HighsSettings attempt : HighsSettings.searches(large)) {
      lp.setColumnBounds(integers.length, integers, box.lower, box.upper);
      if (stop.getAsBoolean()) {
        open.push(box);
        return LpStatus.STOPPED;
      }
      // Beside a large entry a bound counts only once it has been checked.
      lp.sharesBounds = !large && !hasHugeEntry;
      status = lp.solveMixed(attempt, stop);
      lp.sharesBounds = false;
      double least = lp.bound();
      double value = lp.hasIncumbent() ? takePoint() : Double.NaN;
      hasPoint |= !Double.isNaN(value);
      if (status == LpStatus.OPTIMAL
          && value - least <= margin(value, gap)
          && !isRefuted(least, check)) {
        proved = Math.min(proved, least);
        return status;
      }
      // A search may also have ended in time, and the LP at its point not.
      if (status == LpStatus.STOPPED || (status == LpStatus.OPTIMAL && stop.getAsBoolean())) {
        boolean holds = least > box.least && least - margin(least, 0) <= bestValue();
        proved = Math.min(proved, holds ? least : box.least);
        return LpStatus.STOPPED;
      }
    }
    return status == LpStatus.INFEASIBLE && !hasPoint && !isRefuted(Double.MAX_VALUE, check)
        ? status
        : LpStatus.FAILED;
  }

  private static double margin(double value, double relativeGap) {
    return (relativeGap + TOLERANCE) * (10 + Math.abs(value));
  }

  /** Returns whether a point in the box costs less than HiGHS has claimed any can. */
  private boolean isRefuted(double least, CrossCheck check) {
    double cutoff = least - margin(least, 0);
    if (check.found >= cutoff && !hasHugeEntry) {
      check.search(cutoff, SPOT_CHECK);
    }
    return check.found < cutoff;
  }

  /** Rounds and offers the LP's point. Returns its cost, or NaN if it does not survive. */
  private double takePoint() {
    double[] point = lp.primal().clone();
    for (int column : integers) {
      point[column] = Math.rint(point[column]);
    }
    Incumbent found =
        switch (fix(select(point))) {
          case OPTIMAL -> Incumbent.of(lp);
          case STOPPED -> Incumbent.at(point, lp.check.program(), lp.constant());
          default -> null;
        };
    if (found == null) {
      return Double.NaN;
    }
    offer(found);
    return found.objective();
  }

  private void offer(Incumbent point) {
    if (point.objective() < bestValue()) {
      best = point;
    }
  }

  private double bestValue() {
    return best == null ? Double.POSITIVE_INFINITY : best.objective();
  }

  /** Solves for the continuous columns. */
  private LpStatus fix(double[] point) {
    lp.setColumnBounds(integers.length, integers, point, point);
    return lp.solveContinuous(LpMethod.SIMPLEX, this::isOverdue);
  }

  private boolean isOverdue() {
    if (!sinceStop.isRunning() && stop.getAsBoolean()) {
      sinceStop.start();
    }
    return sinceStop.elapsed().compareTo(LAST_LP) > 0;
  }

  private double[] select(double[] columns) {
    return Arrays.stream(integers).mapToDouble(j -> columns[j]).toArray();
  }
}
