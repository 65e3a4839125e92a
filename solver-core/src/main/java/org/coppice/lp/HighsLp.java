package org.coppice.lp;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.coppice.highs.Highs;
import org.coppice.highs.ModelStatus;
import org.coppice.support.SearchObserver;
import org.coppice.support.WorkMeter;

/** The HiGHS back end. */
final class HighsLp implements LpSolver, SearchObserver.Subject {

  /** HiGHS's dual tolerance ends at 1e-10, so costs are magnified to get below it. */
  private static final double MAGNIFICATION = 1024;

  private final Highs highs = HighsSettings.newInstance();
  private final HighsRange range = new HighsRange();
  private final WorkLimit limit;
  private final SecondOpinion secondOpinion;
  OptimalityCheck check = new OptimalityCheck(LinearProgram.builder().build());

  /**
   * The basis of a solve that was scaled. HiGHS would keep that solve's factorisation for the next,
   * unscaled one and answer wrongly, so it is cleared and given only this basis back.
   */
  private int[] carriedBasis = {};

  private double constant;
  private int[] integers = {};

  private double integerGap = 1e-9;
  private double[] primal = {};
  private double[] activities = {};
  private double[] duals = {};
  private double objective;
  private double bound;
  private boolean hasIncumbent;

  /** HiGHS does not solve a program without columns, so such a one is given an idle column. */
  private boolean padded;

  /** Whether HiGHS's own bounds hold for the whole program, and are to be trusted as they come. */
  boolean sharesBounds;

  HighsLp(WorkLimit limit) {
    this.limit = limit;
    secondOpinion = new SecondOpinion(limit);
  }

  @Override
  public void observe(SearchObserver observer) {
    highs.listen(
        (ticks, least, point) -> {
          WorkMeter.add(ticks * HighsSettings.workPerTick(highs));
          if (sharesBounds && Double.isFinite(least)) {
            observer.onBound(least + constant);
          }
          if (point != null) {
            double cost = constant;
            for (int j = 0; j < check.cost.length; j++) {
              cost += check.cost[j] * point[j];
            }
            observer.onPoint(point, cost);
          }
        });
  }

  @Override
  public void load(LinearProgram program) {
    padded = program.columnCount() == 0;
    double[] zero = {0};
    highs.passModel(
        Math.max(1, program.columnCount()),
        program.rowCount(),
        padded ? zero : program.cost,
        padded ? zero : range.lowerBounds(program.columnCount(), program.lower),
        padded ? zero : range.upperBounds(program.columnCount(), program.upper),
        range.lowerBounds(program.rowCount(), program.rowLower),
        range.upperBounds(program.rowCount(), program.rowUpper),
        program.rowStart,
        program.entryColumn,
        range.entries(program.entryValue.length, program.entryValue));
    check = new OptimalityCheck(program);
    carriedBasis = new int[0];
    constant = program.constant();
    bound = Double.NEGATIVE_INFINITY;
    hasIncumbent = false;
    integers = program.integers;
  }

  @Override
  public void setRowBounds(int count, int[] rows, double[] lower, double[] upper) {
    if (count > 0) {
      highs.changeRowBounds(
          count, rows, range.lowerBounds(count, lower), range.upperBounds(count, upper));
    }
    for (int k = 0; k < count; k++) {
      check.setRowBounds(rows[k], lower[k], upper[k]);
    }
  }

  @Override
  public void setColumnBounds(int count, int[] columns, double[] lower, double[] upper) {
    if (count > 0) {
      highs.changeColumnBounds(
          count, columns, range.lowerBounds(count, lower), range.upperBounds(count, upper));
    }
    for (int k = 0; k < count; k++) {
      check.lower[columns[k]] = lower[k];
      check.upper[columns[k]] = upper[k];
    }
  }

  @Override
  public void setCosts(int count, int[] columns, double[] costs) {
    if (count > 0) {
      highs.changeCosts(count, columns, costs);
    }
    for (int k = 0; k < count; k++) {
      check.cost[columns[k]] = costs[k];
    }
  }

  @Override
  public void setCoefficient(int row, int column, double value) {
    highs.changeCoefficient(row, column, range.entries(1, new double[] {value})[0]);
    check.setCoefficient(row, column, value);
  }

  @Override
  public void addRows(
      int count, double[] lower, double[] upper, int[] start, int[] columns, double[] values) {
    restoreBasis();
    highs.addRows(
        count,
        range.lowerBounds(count, lower),
        range.upperBounds(count, upper),
        start,
        columns,
        range.entries(start[count], values));
    check.addRows(count, lower, upper, start, columns, values);
  }

  @Override
  public void deleteRows(int count, int[] rows) {
    restoreBasis();
    highs.deleteRows(count, rows);
    check.deleteRows(count, rows);
  }

  @Override
  public void setIntegerGap(double gap) {
    integerGap = gap;
    highs.setOption("mip_rel_gap", gap);
  }

  @Override
  public LpStatus solve(LpMethod method, BooleanSupplier stop) {
    bound = Double.NEGATIVE_INFINITY;
    hasIncumbent = false;
    if (range.isExceededBy(check)) {
      return LpStatus.FAILED;
    }
    if (integers.length == 0) {
      return solveContinuous(method, stop);
    }
    IntegerSearch search = new IntegerSearch(this, integers, integerGap, stop);
    LpStatus status = search.run();
    bound = search.bound;
    hasIncumbent = search.hasIncumbent;
    return status;
  }

  LpStatus solveContinuous(LpMethod method, BooleanSupplier stop) {
    if (method == LpMethod.WARM_SIMPLEX) {
      restoreBasis();
    }
    for (HighsSettings attempt : HighsSettings.attempts(method)) {
      carriedBasis = new int[0];
      LpStatus status = translate(attempt.run(highs, limit, stop));
      OptimalityCheck.Grade grade = grade(status, 1);
      if (status == LpStatus.OPTIMAL && grade != OptimalityCheck.Grade.FINE) {
        grade = refine(attempt, stop);
      }
      boolean solved =
          grade != OptimalityCheck.Grade.WRONG
              && (grade != OptimalityCheck.Grade.LOOSE
                  || attempt.compareTo(HighsSettings.COLD) > 0);
      if (attempt != HighsSettings.WARM) {
        carriedBasis = solved ? basis() : carriedBasis;
        highs.clearSolver();
      }
      if (solved || status == LpStatus.STOPPED) {
        return status;
      }
      boolean confirmed = !attempt.presolves() && holds(status, stop);
      // A refinement or a second opinion that was stopped has proved nothing.
      if (stop.getAsBoolean()) {
        return LpStatus.STOPPED;
      }
      if (confirmed) {
        return status;
      }
    }
    return LpStatus.FAILED;
  }

  private boolean holds(LpStatus verdict, BooleanSupplier stop) {
    return switch (verdict) {
      case INFEASIBLE -> secondOpinion.mayBeInfeasible(check, stop);
      case UNBOUNDED -> secondOpinion.mayBeUnbounded(check, stop);
      default -> false;
    };
  }

  /**
   * Returns whether the first scaled solve to run its course has no point that passes the check.
   */
  boolean lacksPoint(BooleanSupplier stop) {
    for (HighsSettings attempt : List.of(HighsSettings.COLD, HighsSettings.PRIMAL)) {
      ModelStatus status = attempt.run(highs, limit, stop);
      if (status != ModelStatus.ITERATION_LIMIT) {
        return status != ModelStatus.INTERRUPTED
            && grade(translate(status), 1).compareTo(OptimalityCheck.Grade.LOOSE) >= 0;
      }
    }
    return false;
  }

  /**
   * Solves on from an answer that leans on the tolerances. They are absolute, so beside a wide
   * range or a large dual they would show in the objective.
   */
  private OptimalityCheck.Grade refine(HighsSettings attempt, BooleanSupplier stop) {
    int[] all = IntStream.range(0, check.cost.length).toArray();
    highs.changeCosts(
        all.length, all, Arrays.stream(check.cost).map(cost -> MAGNIFICATION * cost).toArray());
    // Large duals round by more than the finest tolerance, and HiGHS can then cycle to its limit.
    OptimalityCheck.Grade grade =
        grade(translate(attempt.refine(highs, limit, stop)), MAGNIFICATION);
    highs.changeCosts(all.length, all, check.cost);
    return grade != OptimalityCheck.Grade.WRONG
        ? grade
        : grade(translate(attempt.resume(highs, limit, stop)), 1);
  }

  private OptimalityCheck.Grade grade(LpStatus status, double costFactor) {
    if (status != LpStatus.OPTIMAL || !readSolution(costFactor)) {
      return OptimalityCheck.Grade.WRONG;
    }
    OptimalityCheck.Grade grade = check.grade(primal, duals, objective - constant);
    bound = Math.min(objective, check.dualObjective() + constant);
    return grade;
  }

  private void restoreBasis() {
    if (carriedBasis.length > 0) {
      setBasis(carriedBasis);
    }
  }

  /**
   * Runs HiGHS's own search over the integer columns. The answer is not checked. It has an
   * incumbent whenever it has found a point.
   */
  LpStatus solveMixed(HighsSettings attempt, BooleanSupplier stop) {
    carriedBasis = new int[0];
    highs.changeIntegrality(integers, true);
    LpStatus status = translate(attempt.run(highs, limit, stop));
    boolean broken = status == LpStatus.OPTIMAL && !readSolution(1);
    primal = DoubleArrays.grow(primal, highs.columnCount(), 0);
    hasIncumbent = (status == LpStatus.OPTIMAL && !broken) || highs.readIncumbent(primal);
    bound = highs.mipBound() + constant;
    highs.changeIntegrality(integers, false);
    highs.clearSolver();
    return broken ? LpStatus.FAILED : status;
  }

  /** Makes a point the solution. */
  void adopt(Incumbent point) {
    objective = point.objective();
    primal = point.primal();
    activities = point.activities();
    duals = point.duals();
  }

  double constant() {
    return constant;
  }

  private static LpStatus translate(ModelStatus status) {
    return switch (status) {
      case OPTIMAL -> LpStatus.OPTIMAL;
      case INFEASIBLE -> LpStatus.INFEASIBLE;
      case UNBOUNDED, UNBOUNDED_OR_INFEASIBLE -> LpStatus.UNBOUNDED;
      case INTERRUPTED -> LpStatus.STOPPED;
      case ITERATION_LIMIT, UNKNOWN -> LpStatus.FAILED;
    };
  }

  private boolean readSolution(double costFactor) {
    primal = DoubleArrays.grow(primal, highs.columnCount(), 0);
    activities = DoubleArrays.grow(activities, highs.rowCount(), 0);
    duals = DoubleArrays.grow(duals, highs.rowCount(), 0);
    highs.readSolution(primal, activities, duals);
    for (int row = 0; row < duals.length && costFactor != 1; row++) {
      duals[row] /= costFactor;
    }
    objective = highs.objective() / costFactor + constant;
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
  public boolean hasIncumbent() {
    return hasIncumbent;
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
    if (!hasBasis() || carriedBasis.length > 0) {
      return carriedBasis.clone();
    }
    int[] statuses = new int[highs.columnCount() + highs.rowCount()];
    highs.readBasis(statuses);
    return statuses;
  }

  @Override
  public void setBasis(int[] basis) {
    carriedBasis = new int[0];
    if (basis.length == highs.columnCount() + highs.rowCount() && !highs.setBasis(basis)) {
      highs.clearSolver();
    }
  }

  @Override
  public boolean readRates(int[] rows, int[] basic, double[] rates) {
    if (!hasBasis()
        || carriedBasis.length > 0
        || !highs.readInverse(rows.length, rows, basic, rates)) {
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
    secondOpinion.close();
    highs.close();
  }
}
