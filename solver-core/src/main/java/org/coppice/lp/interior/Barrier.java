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

/** Runs HiGHS's interior point method without crossover, so that it ends amid the optimal face. */
public final class Barrier {
  private static final Map<String, String> OPTIONS =
      Map.of(
          // The scheduler is per calling thread, and every other instance has this value.
          "threads", "1",
          "solver", "ipm",
          "run_crossover", "off",
          "ipm_iteration_limit", "300",
          "simplex_iteration_limit", "0",
          // This method takes it as a share of the largest bound.
          "primal_feasibility_tolerance", "1e-10",
          "small_matrix_value", "1e-12",
          "large_matrix_value", "1e20");

  private Barrier() {}

  /** The columns' values and the rows' duals at which the method ends. Nobody has checked them. */
  public record End(double[] primal, double[] duals) {}

  /** Ignores the costs, so that every feasible point is optimal. Returns null if it finds none. */
  public static @Nullable End center(LinearProgram program, BooleanSupplier stop) {
    // Presolve moves columns to their bounds.
    return run(program, column -> 0, "off", stop);
  }

  /** Returns a nearly optimal solution, or null if it finds none. */
  public static @Nullable End minimize(LinearProgram program, BooleanSupplier stop) {
    return run(program, program::cost, "on", stop);
  }

  private static @Nullable End run(
      LinearProgram program, IntToDoubleFunction costs, String presolve, BooleanSupplier stop) {
    try (Highs highs = new Highs()) {
      OPTIONS.forEach(highs::setOption);
      highs.setOption("presolve", presolve);
      if (!load(highs, program, costs) || highs.run(stop) != ModelStatus.OPTIMAL) {
        return null;
      }
      End end = new End(new double[program.columnCount()], new double[program.rowCount()]);
      highs.readSolution(end.primal, new double[program.rowCount()], end.duals);
      return end;
    }
  }

  /** Returns false if HiGHS refuses a number for its size. */
  private static boolean load(Highs highs, LinearProgram program, IntToDoubleFunction costs) {
    int columns = program.columnCount();
    int rows = program.rowCount();
    int entries = program.rowStart(rows);
    try {
      highs.passModel(
          columns,
          rows,
          list(columns, costs),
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
