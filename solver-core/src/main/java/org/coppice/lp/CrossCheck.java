package org.coppice.lp;

import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;

/**
 * Searches a box without HiGHS's own search, which cannot always be believed. Its presolve can cut
 * off the optimum, and so can its cuts beside huge entries. The answer then passes every check of
 * its own.
 *
 * <p>This is plain depth-first branching on checked LPs, so it shares no reduction and no cut with
 * that search. Its work is limited, so it settles only small programs.
 */
final class CrossCheck {
  /** The limit on nodes times the LP's size, for each node allowed. */
  private static final int WORK_PER_NODE = 10_000;

  private static final double INTEGRALITY = 1e-9;

  /** The share of a point's cost by which another must be cheaper, to be looked for. */
  private static final double GAIN = 1e-9;

  /** The cost of the best point found. */
  double found = Double.POSITIVE_INFINITY;

  /** The least bound of the branches that were closed. */
  double least = Double.POSITIVE_INFINITY;

  private final HighsLp lp;
  private final int[] integers;
  private final double[] lower;
  private final double[] upper;
  private final DoubleSupplier takePoint;
  private final BooleanSupplier stop;
  private double cutoff;
  private long nodesLeft;

  /**
   * Prepares to search within bounds on the integer columns.
   *
   * @param takePoint rounds and keeps the LP's point, and returns its cost or else NaN
   */
  CrossCheck(
      HighsLp lp,
      int[] integers,
      double[] lower,
      double[] upper,
      DoubleSupplier takePoint,
      BooleanSupplier stop) {
    this.lp = lp;
    this.integers = integers;
    this.lower = lower.clone();
    this.upper = upper.clone();
    this.takePoint = takePoint;
    this.stop = stop;
  }

  /**
   * Looks for points below a cost, and returns whether it has looked everywhere.
   *
   * @param nodes the most to solve. A large program gets fewer.
   */
  boolean search(double toBeat, int nodes) {
    LinearProgram program = lp.check.program();
    int size = program.rowCount() + program.columnCount() + program.entryValue.length;
    nodesLeft = (long) nodes * WORK_PER_NODE / Math.max(size, WORK_PER_NODE);
    cutoff = toBeat;
    least = Double.POSITIVE_INFINITY;
    return explore();
  }

  private boolean explore() {
    if (nodesLeft-- <= 0 || stop.getAsBoolean()) {
      return false;
    }
    lp.setColumnBounds(integers.length, integers, lower, upper);
    LpStatus status = lp.solveContinuous(LpMethod.WARM_SIMPLEX, stop);
    if (status != LpStatus.OPTIMAL) {
      return status == LpStatus.INFEASIBLE;
    }
    double objective = lp.objective();
    double bound = lp.bound();
    int chosen = mostFractional();
    double value = chosen < 0 ? 0 : lp.primal()[integers[chosen]];
    if (bound < cutoff && Math.abs(value - Math.rint(value)) <= INTEGRALITY) {
      double cost = takePoint.getAsDouble();
      if (cost < found) {
        found = cost;
        cutoff = Math.min(cutoff, cost - GAIN * Math.abs(cost));
      }
    }
    if (objective >= cutoff || chosen < 0) {
      least = Math.min(least, bound);
      return true;
    }
    boolean downFirst = Math.rint(value) < value;
    boolean first = exploreBeside(chosen, value, downFirst);
    return exploreBeside(chosen, value, !downFirst) && first;
  }

  private boolean exploreBeside(int chosen, double value, boolean down) {
    double[] side = down ? upper : lower;
    double before = side[chosen];
    side[chosen] = down ? Math.floor(value) : Math.ceil(value);
    boolean complete = explore();
    side[chosen] = before;
    return complete;
  }

  private int mostFractional() {
    int chosen = -1;
    double largest = 0;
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
