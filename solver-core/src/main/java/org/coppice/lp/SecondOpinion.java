package org.coppice.lp;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Checks on the verdicts "infeasible" and "unbounded", which come without a point to check. An
 * easier LP has to agree with them.
 */
final class SecondOpinion implements AutoCloseable {
  /** Beside an entry of this size, HiGHS may take a pivot of 1 for zero. */
  private static final double HUGE_ENTRY = 1e6;

  private final WorkLimit limit;

  /** Kept, because opening a solver takes longer than these LPs do. */
  private @Nullable HighsLp solver;

  SecondOpinion(WorkLimit limit) {
    this.limit = limit;
  }

  /** HiGHS can mistake the long way to a far bound or row for a ray. */
  boolean mayBeUnbounded(OptimalityCheck copy, BooleanSupplier stop) {
    HighsLp lp = loaded(directions(copy.program()));
    return lp.solve(LpMethod.SIMPLEX, stop) != LpStatus.OPTIMAL || lp.objective() < 0;
  }

  /** HiGHS can miss every point of an LP with a steep cut, and a tree would prune its branch. */
  boolean mayBeInfeasible(OptimalityCheck copy, BooleanSupplier stop) {
    if (Arrays.stream(copy.largestEntries()).allMatch(entry -> entry < HUGE_ENTRY)) {
      return true;
    }
    return loaded(restrictingRows(copy.program())).lacksPoint(stop);
  }

  @Override
  public void close() {
    if (solver != null) {
      solver.close();
    }
  }

  private HighsLp loaded(LinearProgram program) {
    solver = solver == null ? new HighsLp(limit) : solver;
    solver.load(program);
    return solver;
  }

  /** Returns the LP of the directions in which one can go for ever, cut off at length 1. */
  private static LinearProgram directions(LinearProgram program) {
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < program.columnCount(); j++) {
      lp.addColumn(
          program.cost[j],
          Double.isFinite(program.lower[j]) ? 0 : -1,
          Double.isFinite(program.upper[j]) ? 0 : 1);
    }
    for (int row = 0; row < program.rowCount(); row++) {
      copyEntries(program, row, lp);
      double least = program.rowLower[row];
      double most = program.rowUpper[row];
      lp.endRow(Double.isFinite(least) ? 0 : least, Double.isFinite(most) ? 0 : most);
    }
    return lp.build();
  }

  /**
   * Returns an LP without costs that is feasible exactly if the program is. It leaves out the rows
   * of each column that satisfies them all by rising, as a future's value does its cuts.
   */
  private static LinearProgram restrictingRows(LinearProgram program) {
    boolean[] rises = risingColumns(program);
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < program.columnCount(); j++) {
      lp.addColumn(0, program.lower[j], program.upper[j]);
    }
    for (int row = 0; row < program.rowCount(); row++) {
      boolean restricts = true;
      for (int entry = program.rowStart[row]; entry < program.rowStart[row + 1]; entry++) {
        restricts &= !rises[program.entryColumn[entry]];
      }
      if (restricts) {
        copyEntries(program, row, lp);
        lp.endRow(program.rowLower[row], program.rowUpper[row]);
      }
    }
    return lp.build();
  }

  /** Returns which columns can rise for ever without meeting a bound, their own or a row's. */
  private static boolean[] risingColumns(LinearProgram program) {
    boolean[] rises = new boolean[program.columnCount()];
    for (int j = 0; j < rises.length; j++) {
      rises[j] = program.upper[j] == Double.POSITIVE_INFINITY;
    }
    for (int row = 0; row < program.rowCount(); row++) {
      for (int entry = program.rowStart[row]; entry < program.rowStart[row + 1]; entry++) {
        double ahead =
            program.entryValue[entry] > 0 ? program.rowUpper[row] : program.rowLower[row];
        rises[program.entryColumn[entry]] &= Double.isInfinite(ahead);
      }
    }
    return rises;
  }

  private static void copyEntries(LinearProgram program, int row, LinearProgram.Builder lp) {
    for (int entry = program.rowStart[row]; entry < program.rowStart[row + 1]; entry++) {
      lp.addEntry(program.entryColumn[entry], program.entryValue[entry]);
    }
  }
}
