package org.coppice.lp.interior;

import java.util.Arrays;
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

  /** HiGHS takes a limit of this size for none. */
  private static final double NO_LIMIT = 1e20;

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
      int[] rows = limitedRows(program);
      if (!load(highs, program, rows, costs) || highs.run(stop) != ModelStatus.OPTIMAL) {
        return null;
      }
      End end = new End(new double[program.columnCount()], new double[program.rowCount()]);
      double[] duals = new double[rows.length];
      highs.readSolution(end.primal, new double[rows.length], duals);
      for (int k = 0; k < rows.length; k++) {
        end.duals[rows[k]] = duals[k];
      }
      return end;
    }
  }

  /** Given a row without limits, the method's answer changes from one call to the next. */
  private static int[] limitedRows(LinearProgram program) {
    return IntStream.range(0, program.rowCount())
        .filter(
            row -> program.rowLowerBound(row) > -NO_LIMIT || program.rowUpperBound(row) < NO_LIMIT)
        .toArray();
  }

  /** Returns false if HiGHS refuses a number for its size. */
  private static boolean load(
      Highs highs, LinearProgram program, int[] rows, IntToDoubleFunction costs) {
    int columns = program.columnCount();
    int[] start = new int[rows.length + 1];
    for (int k = 0; k < rows.length; k++) {
      start[k + 1] = start[k] + program.rowStart(rows[k] + 1) - program.rowStart(rows[k]);
    }
    int[] entries =
        Arrays.stream(rows)
            .flatMap(row -> IntStream.range(program.rowStart(row), program.rowStart(row + 1)))
            .toArray();
    try {
      highs.passModel(
          columns,
          rows.length,
          list(columns, costs),
          list(columns, program::lowerBound),
          list(columns, program::upperBound),
          Arrays.stream(rows).mapToDouble(program::rowLowerBound).toArray(),
          Arrays.stream(rows).mapToDouble(program::rowUpperBound).toArray(),
          start,
          Arrays.stream(entries).map(program::entryColumn).toArray(),
          Arrays.stream(entries).mapToDouble(program::entryValue).toArray());
      return true;
    } catch (HighsException e) {
      return false;
    }
  }

  private static double[] list(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }
}
