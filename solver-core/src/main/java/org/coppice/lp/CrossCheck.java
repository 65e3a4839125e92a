package org.coppice.lp;

import java.util.function.BooleanSupplier;

/**
 * Looks for a point that costs less than HiGHS's search has "proved". Its presolve, which also runs
 * at every restart, can cut off the optimum, and the answer then passes every check of its own.
 *
 * <p>This is plain depth-first branching on the LP, so it shares no reduction and no cut with that
 * search. Its work is limited, so on a hard program finding nothing proves nothing.
 */
final class CrossCheck {
  private static final int MOST_NODES = 200;

  /** The limit on nodes times the LP's size. A program that is too large gets no node. */
  private static final int MOST_WORK = 2_000_000;

  private static final double INTEGRALITY = 1e-9;

  private final HighsLp lp;
  private final int[] integers;
  private final double[] lower;
  private final double[] upper;
  private final double cutoff;
  private final BooleanSupplier stop;
  private int nodesLeft;

  /** The bounds are those of the integer columns. */
  CrossCheck(
      HighsLp lp,
      int[] integers,
      double[] lower,
      double[] upper,
      double cutoff,
      BooleanSupplier stop) {
    this.lp = lp;
    this.integers = integers;
    this.lower = lower.clone();
    this.upper = upper.clone();
    this.cutoff = cutoff;
    this.stop = stop;
    LinearProgram program = lp.check.program();
    int size = program.rowCount() + program.columnCount() + program.entryValue.length;
    nodesLeft = Math.min(MOST_NODES, MOST_WORK / size);
  }

  /** Returns whether there is such a point, which is then the LP's solution. */
  boolean findsPoint() {
    if (nodesLeft-- <= 0 || stop.getAsBoolean()) {
      return false;
    }
    lp.setColumnBounds(integers.length, integers, lower, upper);
    if (lp.solveContinuous(LpMethod.WARM_SIMPLEX, stop) != LpStatus.OPTIMAL
        || lp.objective() >= cutoff) {
      return false;
    }
    int chosen = mostFractional();
    if (chosen < 0) {
      return true;
    }
    double value = lp.primal()[integers[chosen]];
    boolean downFirst = Math.rint(value) < value;
    return findsPointBeside(chosen, value, downFirst)
        || findsPointBeside(chosen, value, !downFirst);
  }

  private boolean findsPointBeside(int chosen, double value, boolean down) {
    double[] side = down ? upper : lower;
    double before = side[chosen];
    side[chosen] = down ? Math.floor(value) : Math.ceil(value);
    boolean found = findsPoint();
    side[chosen] = before;
    return found;
  }

  private int mostFractional() {
    int chosen = -1;
    double largest = INTEGRALITY;
    for (int k = 0; k < integers.length; k++) {
      double value = lp.primal()[integers[k]];
      double distance = Math.abs(value - Math.rint(value));
      if (distance > largest) {
        largest = distance;
        chosen = k;
      }
    }
    return chosen;
  }
}
