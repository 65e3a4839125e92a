package org.coppice.lp;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.coppice.highs.Highs;
import org.coppice.highs.ModelStatus;

/** The HiGHS back end. */
final class HighsLp implements LpSolver {
  private static final double FEASIBILITY_TOLERANCE = 1e-7;

  private final Highs highs = HighsSettings.newInstance();
  private double constant;
  private int[] integers = {};
  private double[] integerLower = {};
  private double[] integerUpper = {};
  private double integerGap = 1e-9;
  private double[] primal = {};
  private double[] activities = {};
  private double[] duals = {};
  private double objective;
  private double bound;

  /** HiGHS does not solve a program without columns, so such a one is given an idle column. */
  private boolean padded;

  @Override
  public void load(LinearProgram program) {
    padded = program.columnCount() == 0;
    double[] zero = {0};
    highs.passModel(
        Math.max(1, program.columnCount()),
        program.rowCount(),
        padded ? zero : program.cost,
        padded ? zero : program.lower,
        padded ? zero : program.upper,
        program.rowLower,
        program.rowUpper,
        program.rowStart,
        program.entryColumn,
        program.entryValue);
    constant = program.constant();
    integers = program.integers;
    integerLower = new double[integers.length];
    integerUpper = new double[integers.length];
    for (int k = 0; k < integers.length; k++) {
      integerLower[k] = program.lower[integers[k]];
      integerUpper[k] = program.upper[integers[k]];
    }
  }

  @Override
  public void setRowBounds(int count, int[] rows, double[] lower, double[] upper) {
    if (count > 0) {
      highs.changeRowBounds(count, rows, lower, upper);
    }
  }

  @Override
  public void setColumnBounds(int count, int[] columns, double[] lower, double[] upper) {
    if (count > 0) {
      highs.changeColumnBounds(count, columns, lower, upper);
    }
    for (int k = 0; k < count && integers.length > 0; k++) {
      int position = Arrays.binarySearch(integers, columns[k]);
      if (position >= 0) {
        integerLower[position] = lower[k];
        integerUpper[position] = upper[k];
      }
    }
  }

  @Override
  public void setCosts(int count, int[] columns, double[] costs) {
    if (count > 0) {
      highs.changeCosts(count, columns, costs);
    }
  }

  @Override
  public void setCoefficient(int row, int column, double value) {
    highs.changeCoefficient(row, column, value);
  }

  @Override
  public void addRows(
      int count, double[] lower, double[] upper, int[] start, int[] columns, double[] values) {
    highs.addRows(count, lower, upper, start, columns, values);
  }

  @Override
  public void deleteRows(int count, int[] rows) {
    highs.deleteRows(count, rows);
  }

  @Override
  public void setIntegerGap(double gap) {
    integerGap = gap;
    highs.setOption("mip_rel_gap", Double.toString(gap));
  }

  @Override
  public LpStatus solve(LpMethod method, BooleanSupplier stop) {
    bound = Double.NEGATIVE_INFINITY;
    return integers.length > 0 ? solveWithIntegers(method, stop) : solveContinuous(method, stop);
  }

  private LpStatus solveContinuous(LpMethod method, BooleanSupplier stop) {
    for (HighsSettings attempt : HighsSettings.attempts(method)) {
      LpStatus status = translate(attempt.run(highs, stop));
      if (status == LpStatus.OPTIMAL && readSolution()) {
        return status;
      }
      boolean verdict = status == LpStatus.INFEASIBLE || status == LpStatus.UNBOUNDED;
      if (status == LpStatus.STOPPED || (verdict && !attempt.presolves())) {
        return status;
      }
    }
    return LpStatus.FAILED;
  }

  /**
   * A value within the integrality tolerance can switch on a big-M row for free. So an answer
   * counts only if it survives rounding, which also yields the duals.
   */
  private LpStatus solveWithIntegers(LpMethod method, BooleanSupplier stop) {
    LpStatus status = solveContinuous(method, stop);
    if (status != LpStatus.OPTIMAL) {
      return status;
    }
    for (HighsSettings attempt : List.of(HighsSettings.INTEGER, HighsSettings.STRICT_INTEGER)) {
      double[] lower =
          Arrays.stream(integerLower)
              .map(value -> Math.ceil(value - FEASIBILITY_TOLERANCE))
              .toArray();
      double[] upper =
          Arrays.stream(integerUpper)
              .map(value -> Math.floor(value + FEASIBILITY_TOLERANCE))
              .toArray();
      highs.changeColumnBounds(integers.length, integers, lower, upper);
      highs.changeIntegrality(integers, true);
      status = translate(attempt.run(highs, stop));
      double proved = highs.mipBound() + constant;
      boolean found = status == LpStatus.OPTIMAL && readSolution();
      highs.changeIntegrality(integers, false);
      boolean confirmed = found && solveRounded(proved, stop);
      highs.changeColumnBounds(integers.length, integers, integerLower, integerUpper);
      if (confirmed || stop.getAsBoolean()) {
        bound =
            confirmed
                ? Math.min(proved, objective)
                : status == LpStatus.STOPPED ? proved : Double.NEGATIVE_INFINITY;
        return confirmed ? LpStatus.OPTIMAL : LpStatus.STOPPED;
      }
    }
    return status == LpStatus.INFEASIBLE ? status : LpStatus.FAILED;
  }

  private boolean solveRounded(double proved, BooleanSupplier stop) {
    double[] rounded =
        Arrays.stream(integers).mapToDouble(column -> Math.rint(primal[column])).toArray();
    highs.changeColumnBounds(integers.length, integers, rounded, rounded);
    return solveContinuous(LpMethod.SIMPLEX, stop) == LpStatus.OPTIMAL
        && objective - proved
            <= (integerGap + FEASIBILITY_TOLERANCE) * (10 + Math.abs(objective - constant));
  }

  private static LpStatus translate(ModelStatus status) {
    return switch (status) {
      case OPTIMAL -> LpStatus.OPTIMAL;
      case INFEASIBLE -> LpStatus.INFEASIBLE;
      case UNBOUNDED, UNBOUNDED_OR_INFEASIBLE -> LpStatus.UNBOUNDED;
      case INTERRUPTED -> LpStatus.STOPPED;
      case UNKNOWN -> LpStatus.FAILED;
    };
  }

  private boolean readSolution() {
    primal = DoubleArrays.grow(primal, highs.columnCount(), 0);
    activities = DoubleArrays.grow(activities, highs.rowCount(), 0);
    duals = DoubleArrays.grow(duals, highs.rowCount(), 0);
    highs.readSolution(primal, activities, duals);
    objective = highs.objective() + constant;
    bound = objective;
    return Double.isFinite(objective);
  }

  @Override
  public double objective() {
    return objective;
  }

  @Override
  public double bound() {
    return bound;
  }

  @Override
  public double[] primal() {
    return primal;
  }

  @Override
  public double[] activities() {
    return activities;
  }

  @Override
  public double[] duals() {
    return duals;
  }

  @Override
  public int[] basis() {
    if (!hasBasis()) {
      return new int[0];
    }
    int[] statuses = new int[highs.columnCount() + highs.rowCount()];
    highs.readBasis(statuses);
    return statuses;
  }

  @Override
  public void setBasis(int[] basis) {
    if (basis.length == highs.columnCount() + highs.rowCount() && !highs.setBasis(basis)) {
      highs.clearSolver();
    }
  }

  @Override
  public boolean readRates(int[] rows, int[] basic, double[] rates) {
    if (!hasBasis() || !highs.readInverse(rows.length, rows, basic, rates)) {
      return false;
    }
    // HiGHS's slack is minus the left side, and a constant moves to the right with a minus too.
    int size = highs.rowCount();
    for (int position = 0; position < size; position++) {
      for (int k = 0; k < rows.length && basic[position] >= 0; k++) {
        rates[k * size + position] = -rates[k * size + position];
      }
    }
    return true;
  }

  private boolean hasBasis() {
    return integers.length == 0 && !padded && highs.rowCount() > 0;
  }

  @Override
  public void close() {
    highs.close();
  }
}
