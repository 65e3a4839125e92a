package org.coppice.internal;

import java.util.BitSet;
import java.util.function.Supplier;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;

/**
 * Solves an LP without the limits that probably stand for "none", until a solution breaks them. A
 * simplex method would else come to rest out there, where rounding swamps all other numbers.
 */
public final class LooseLimits {
  private final LinearProgram lp;

  /** The columns, and then the rows, whose loose limits are left out. */
  private final BitSet open = new BitSet();

  private LooseLimits(LinearProgram lp) {
    this.lp = lp;
    for (int line = 0; line < lp.columnCount() + lp.rowCount(); line++) {
      // A search over integer columns needs their bounds to end.
      if ((isLoose(upper(line), lower(line)) || isLoose(-lower(line), -upper(line)))
          && !lp.isInteger(line)) {
        open.set(line);
      }
    }
  }

  /** Loads an LP, and calls {@code run} to solve it, as often as needed. */
  public static LpStatus solve(LinearProgram lp, LpSolver solver, Supplier<LpStatus> run) {
    LooseLimits limits = new LooseLimits(lp);
    while (!limits.open.isEmpty()) {
      solver.load(limits.relaxed());
      LpStatus status = run.get();
      if (status == LpStatus.UNBOUNDED || status == LpStatus.FAILED) {
        break;
      }
      boolean hasPoint = status == LpStatus.OPTIMAL || solver.hasIncumbent();
      if (!hasPoint || !limits.closeBroken(solver)) {
        return status;
      }
    }
    solver.load(lp);
    return run.get();
  }

  /** Returns whether an upper limit is loose, given the lower one. */
  public static boolean isLoose(double upper, double lower) {
    return upper > Tolerances.LOOSE_BOUND
        && upper < Double.POSITIVE_INFINITY
        && lower < Tolerances.LOOSE_BOUND;
  }

  /** Returns whether a value passes a limit that was left out for being loose. */
  public static boolean breaks(double value, double lower, double upper) {
    return value > Math.max(upper, Tolerances.LOOSE_BOUND)
        || value < Math.min(lower, -Tolerances.LOOSE_BOUND);
  }

  private boolean closeBroken(LpSolver solver) {
    int before = open.cardinality();
    for (int line = open.nextSetBit(0); line >= 0; line = open.nextSetBit(line + 1)) {
      int row = line - lp.columnCount();
      double value = row < 0 ? solver.primal()[line] : solver.activities()[row];
      open.set(line, !breaks(value, lower(line), upper(line)));
    }
    return open.cardinality() < before;
  }

  private LinearProgram relaxed() {
    LinearProgram.Builder copy = LinearProgram.builder().addConstant(lp.constant());
    for (int j = 0; j < lp.columnCount(); j++) {
      copy.addColumn(lp.cost(j), relaxedLower(j), relaxedUpper(j));
      if (lp.isInteger(j)) {
        copy.markInteger(j);
      }
    }
    for (int row = 0; row < lp.rowCount(); row++) {
      for (int entry = lp.rowStart(row); entry < lp.rowStart(row + 1); entry++) {
        copy.addEntry(lp.entryColumn(entry), lp.entryValue(entry));
      }
      copy.endRow(relaxedLower(lp.columnCount() + row), relaxedUpper(lp.columnCount() + row));
    }
    return copy.build();
  }

  private double relaxedLower(int line) {
    return open.get(line) && isLoose(-lower(line), -upper(line))
        ? Double.NEGATIVE_INFINITY
        : lower(line);
  }

  private double relaxedUpper(int line) {
    return open.get(line) && isLoose(upper(line), lower(line))
        ? Double.POSITIVE_INFINITY
        : upper(line);
  }

  private double lower(int line) {
    int row = line - lp.columnCount();
    return row < 0 ? lp.lowerBound(line) : lp.rowLowerBound(row);
  }

  private double upper(int line) {
    int row = line - lp.columnCount();
    return row < 0 ? lp.upperBound(line) : lp.rowUpperBound(row);
  }
}
