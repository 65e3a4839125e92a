package org.coppice.benders.node;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpBackend;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.simplex.Simplex;
import org.coppice.support.WorkMeter;
import org.jspecify.annotations.Nullable;

/**
 * Answers an LP by pivoting from its last basis, and leaves all else to the back end: integer
 * programs, infeasible and unbounded ones, and answers that fail their check. An LP on which
 * pivoting has stopped paying moves to the back end for good, and stays warm there.
 */
final class PivotingSolver implements LpSolver {
  /** About the nanoseconds that a small LP takes for each multiplication that it counts. */
  private static final int WORK_PER_MULTIPLICATION = 2;

  private final LpBackend backend;
  private @Nullable LpSolver fallback;

  /** Null while the program lives in the fallback alone. */
  private @Nullable Simplex simplex;

  /** For each column, the size from which its value counts as far. */
  private double[] farFrom = {};

  private PivotLedger ledger = new PivotLedger(0, 0);
  private boolean pivoted;
  private double constant;
  private double objective;
  private double bound;
  private double[] primal = {};
  private double[] activities = {};
  private double[] duals = {};

  PivotingSolver(LpBackend backend) {
    this.backend = backend;
  }

  /** Returns whether the last solve did without the back end. */
  boolean hasPivoted() {
    return pivoted;
  }

  private LpSolver fallback() {
    if (fallback == null) {
      fallback = backend.open();
    }
    return fallback;
  }

  @Override
  public void load(LinearProgram program) {
    dropSimplex();
    constant = program.constant();
    pivoted = false;
    farFrom = new double[program.columnCount()];
    ledger = new PivotLedger(program.rowCount(), program.columnCount());
    boolean suitable = true;
    for (int j = 0; j < program.columnCount() && suitable; j++) {
      suitable = !program.isInteger(j);
      farFrom[j] = farFrom(program.lowerBound(j), program.upperBound(j));
    }
    if (suitable) {
      simplex = new Simplex(SimplexModels.of(program));
    } else {
      fallback().load(program);
    }
  }

  @Override
  public void setRowBounds(int count, int[] rows, double[] lower, double[] upper) {
    if (simplex == null) {
      fallback().setRowBounds(count, rows, lower, upper);
      return;
    }
    for (int k = 0; k < count; k++) {
      simplex.setBounds(
          simplex.columns() + Objects.checkIndex(rows[k], simplex.rows()), lower[k], upper[k]);
    }
  }

  @Override
  public void setColumnBounds(int count, int[] columns, double[] lower, double[] upper) {
    if (simplex == null) {
      fallback().setColumnBounds(count, columns, lower, upper);
      return;
    }
    for (int k = 0; k < count; k++) {
      simplex.setBounds(Objects.checkIndex(columns[k], simplex.columns()), lower[k], upper[k]);
      farFrom[columns[k]] = farFrom(lower[k], upper[k]);
    }
  }

  @Override
  public void setCosts(int count, int[] columns, double[] costs) {
    if (simplex == null) {
      fallback().setCosts(count, columns, costs);
      return;
    }
    for (int k = 0; k < count; k++) {
      simplex.setCost(columns[k], costs[k]);
    }
  }

  @Override
  public void setCoefficient(int row, int column, double value) {
    if (simplex == null) {
      fallback().setCoefficient(row, column, value);
    } else {
      simplex.setEntry(row, column, value);
    }
  }

  @Override
  public void addRows(
      int count, double[] lower, double[] upper, int[] start, int[] columns, double[] values) {
    if (simplex == null) {
      fallback().addRows(count, lower, upper, start, columns, values);
      return;
    }
    for (int k = 0; k < count; k++) {
      simplex.addRow(lower[k], upper[k], start[k], start[k + 1], columns, values);
    }
  }

  @Override
  public void deleteRows(int count, int[] rows) {
    if (simplex == null) {
      fallback().deleteRows(count, rows);
    } else {
      simplex.deleteRows(count, rows);
    }
  }

  @Override
  public void setIntegerGap(double gap) {
    fallback().setIntegerGap(gap);
  }

  @Override
  public LpStatus solve(LpMethod method, BooleanSupplier stop) {
    pivoted = false;
    if (simplex == null) {
      return fallback().solve(method, stop);
    }
    if (stop.getAsBoolean()) {
      return LpStatus.STOPPED;
    }
    boolean tries =
        method == LpMethod.WARM_SIMPLEX || (method == LpMethod.SIMPLEX && ledger.coversColdStart());
    if (tries) {
      primal = DoubleArrays.grow(primal, simplex.columns(), 0);
      activities = DoubleArrays.grow(activities, simplex.rows(), 0);
      duals = DoubleArrays.grow(duals, simplex.rows(), 0);
      objective = simplex.solve(primal, activities, duals, stop) + constant;
      bound = simplex.bound() + constant;
      pivoted = !Double.isNaN(objective);
      WorkMeter.add(WORK_PER_MULTIPLICATION * simplex.work());
    }
    if (pivoted && isFar(simplex.columns())) {
      pivoted = false;
      fallback().load(SimplexModels.toLinearProgram(simplex.model(), constant));
      dropSimplex();
      return fallback().solve(method, stop);
    }
    if (pivoted) {
      ledger.credit(1);
      return LpStatus.OPTIMAL;
    }
    ledger.charge(tries ? simplex.work() : 0);
    handOver(simplex);
    LpStatus status = fallback().solve(method, stop);
    if (!ledger.pays()) {
      dropSimplex();
    } else if (status == LpStatus.OPTIMAL) {
      setBasis(fallback().basis());
    }
    return status;
  }

  /** A free column has no bound to stick at, and is often a future's value, which may be huge. */
  private static double farFrom(double lower, double upper) {
    if (Double.isInfinite(lower) && Double.isInfinite(upper)) {
      return Double.POSITIVE_INFINITY;
    }
    double largest =
        Math.max(Double.isFinite(lower) ? -lower : 0, Double.isFinite(upper) ? upper : 0);
    return largest > Tolerances.LOOSE_BOUND ? Tolerances.LOOSE_BOUND : Tolerances.FAR_SOLUTION;
  }

  private boolean isFar(int columns) {
    boolean far = false;
    for (int j = 0; j < columns; j++) {
      far |= Math.abs(primal[j]) > farFrom[j];
    }
    return far;
  }

  private void handOver(Simplex source) {
    fallback().load(SimplexModels.toLinearProgram(source.model(), constant));
    if (source.rows() > 0) {
      int[] basis = source.basis();
      if (Arrays.stream(basis).filter(status -> status == BASIC).count() == source.rows()) {
        fallback().setBasis(basis);
      }
    }
  }

  @Override
  public boolean hasIncumbent() {
    return simplex == null && fallback().hasIncumbent();
  }

  @Override
  public double objective() {
    return pivoted ? objective : fallback().objective();
  }

  @Override
  public double bound() {
    return pivoted ? bound : fallback().bound();
  }

  @Override
  public double[] primal() {
    return pivoted ? primal : fallback().primal();
  }

  @Override
  public double[] activities() {
    return pivoted ? activities : fallback().activities();
  }

  @Override
  public double[] duals() {
    return pivoted ? duals : fallback().duals();
  }

  @Override
  public int[] basis() {
    return simplex != null ? simplex.basis() : fallback().basis();
  }

  @Override
  public void setBasis(int[] basis) {
    if (simplex == null) {
      fallback().setBasis(basis);
    } else if (basis.length == simplex.columns() + simplex.rows()) {
      simplex.setBasis(basis);
    }
  }

  @Override
  public boolean readRates(int[] rows, int[] basic, double[] rates) {
    return !pivoted && fallback().readRates(rows, basic, rates);
  }

  private void dropSimplex() {
    if (simplex != null) {
      simplex.close();
      simplex = null;
    }
  }

  @Override
  public void close() {
    dropSimplex();
    if (fallback != null) {
      fallback.close();
    }
  }
}
