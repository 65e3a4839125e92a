package org.coppice.lp.interior;

import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.coppice.highs.Highs;
import org.coppice.highs.HighsException;
import org.coppice.highs.ModelStatus;
import org.coppice.lp.LinearProgram;
import org.jspecify.annotations.Nullable;

/**
 * Runs HiGHS's interior point method on a program without its costs. Every feasible point is then
 * optimal, and the method ends amid the optimal face.
 */
public final class Barrier {
  private static final Map<String, String> OPTIONS =
      Map.of(
          // The scheduler is per calling thread, and every other instance has this value.
          "threads", "1",
          "solver", "ipm",
          // Presolve and crossover both move columns to their bounds.
          "presolve", "off",
          "run_crossover", "off",
          "ipm_iteration_limit", "300",
          "simplex_iteration_limit", "0",
          // This method takes it as a share of the largest bound.
          "primal_feasibility_tolerance", "1e-10",
          "small_matrix_value", "1e-12",
          "large_matrix_value", "1e20");

  private Barrier() {}

  /** Returns the columns' values at which the method ends, unchecked, or null if it has none. */
  public static double @Nullable [] run(LinearProgram program, BooleanSupplier stop) {
    try (Highs highs = new Highs()) {
      OPTIONS.forEach(highs::setOption);
      if (!load(highs, program) || highs.run(stop) != ModelStatus.OPTIMAL) {
        return null;
      }
      double[] point = new double[program.columnCount()];
      highs.readSolution(point, new double[program.rowCount()], new double[program.rowCount()]);
      return point;
    }
  }

  /** Returns false if HiGHS refuses a number for its size. */
  private static boolean load(Highs highs, LinearProgram program) {
    int columns = program.columnCount();
    int rows = program.rowCount();
    int entries = program.rowStart(rows);
    try {
      highs.passModel(
          columns,
          rows,
          new double[columns],
          list(columns, program::lowerBound),
          list(columns, program::upperBound),
          list(rows, program::rowLowerBound),
          list(rows, program::rowUpperBound),
          IntStream.rangeClosed(0, rows).map(program::rowStart).toArray(),
          IntStream.range(0, entries).map(program::entryColumn).toArray(),
          list(entries, program::entryValue));
      return true;
    } catch (HighsException e) {
      return false;
    }
  }

  private static double[] list(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }
}
