package org.coppice.benders.presolve;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.coppice.benders.presolve.ReducedLp.Fit;
import org.coppice.benders.presolve.WholeLp.Row;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.jspecify.annotations.Nullable;

/**
 * Solves a stage's LP, without integer columns, by giving another solver only what presolve leaves
 * of it. A policy may be asked about any numbers, so the reduction is checked against them at every
 * solve. While it does not hold, the other solver gets the whole LP.
 *
 * <p>A basis is the other solver's, and so is shorter than the LP.
 */
public final class PresolvedSolver implements LpSolver {
  private final LpSolver inner;
  private final Reduction reduction;
  private WholeLp whole = new WholeLp(LinearProgram.builder().build());
  private ReducedLp reduced = new ReducedLp(whole, Reduction.NONE);

  /** What the other solver holds: the reduced LP, or all of the whole one. */
  private ReducedLp loaded = reduced;

  private boolean edited;
  private @Nullable Postsolve optimum;

  /** Prepares for LPs that begin with the columns and rows that a reduction knows. */
  public PresolvedSolver(LpSolver inner, Reduction reduction) {
    this.inner = inner;
    this.reduction = reduction;
  }

  public LpSolver inner() {
    return inner;
  }

  @Override
  public void load(LinearProgram program) {
    whole = new WholeLp(program);
    reduced = new ReducedLp(whole, reduction);
    reduced.update();
    reload();
  }

  private void reload() {
    loaded = reduced;
    if (reduced.fit() == Fit.BROKEN) {
      loaded = new ReducedLp(whole, Reduction.NONE);
      loaded.update();
    }
    inner.load(loaded.write());
    edited = false;
  }

  @Override
  public void setRowBounds(int count, int[] rows, double[] lower, double[] upper) {
    for (int k = 0; k < count; k++) {
      whole.rows.get(rows[k]).lower = lower[k];
      whole.rows.get(rows[k]).upper = upper[k];
      edited = true;
    }
  }

  @Override
  public void setColumnBounds(int count, int[] columns, double[] lower, double[] upper) {
    for (int k = 0; k < count; k++) {
      whole.lower[columns[k]] = lower[k];
      whole.upper[columns[k]] = upper[k];
      edited = true;
    }
  }

  @Override
  public void setCosts(int count, int[] columns, double[] costs) {
    int[] places = new int[count];
    double[] passed = new double[count];
    int decided = 0;
    for (int k = 0; k < count; k++) {
      whole.cost[columns[k]] = costs[k];
      edited = true;
      if (loaded.places[columns[k]] >= 0) {
        places[decided] = loaded.places[columns[k]];
        passed[decided++] = costs[k];
      }
    }
    inner.setCosts(decided, places, passed);
  }

  @Override
  public void setCoefficient(int row, int column, double value) {
    whole.rows.get(row).set(column, value);
    edited = true;
    if (loaded.rowOf(row) >= 0 && loaded.places[column] >= 0) {
      inner.setCoefficient(loaded.rowOf(row), loaded.places[column], value);
    }
  }

  @Override
  public void addRows(
      int count, double[] lower, double[] upper, int[] start, int[] columns, double[] values) {
    for (int k = 0; k < count; k++) {
      whole.rows.add(
          new Row(
              Arrays.copyOfRange(columns, start[k], start[k + 1]),
              Arrays.copyOfRange(values, start[k], start[k + 1]),
              lower[k],
              upper[k]));
    }
    loaded.passNewRows(inner, count);
    edited |= loaded.fit() == Fit.BROKEN;
  }

  @Override
  public void deleteRows(int count, int[] rows) {
    checkArgument(count == 0 || rows[0] >= reduction.wholeRows(), "a stage keeps its own rows");
    int[] places = new int[count];
    for (int k = count - 1; k >= 0; k--) {
      places[k] = loaded.rowOf(rows[k]);
      whole.rows.remove(rows[k]);
      edited = true;
    }
    inner.deleteRows(count, places);
  }

  @Override
  public void setIntegerGap(double gap) {
    inner.setIntegerGap(gap);
  }

  @Override
  public LpStatus solve(LpMethod method, BooleanSupplier stop) {
    if (edited) {
      passEdits();
    }
    LpStatus status =
        loaded.fit() == Fit.INFEASIBLE ? LpStatus.INFEASIBLE : inner.solve(method, stop);
    optimum = status == LpStatus.OPTIMAL ? new Postsolve(loaded, inner) : null;
    return status;
  }

  @SuppressWarnings("ReferenceEquality")
  private void passEdits() {
    reduced.update();
    boolean holds = reduced.fit() != Fit.BROKEN;
    if (holds != (loaded == reduced)) {
      reload();
      return;
    }
    if (!holds) {
      loaded.update();
    }
    loaded.passLimits(inner);
    edited = false;
  }

  @Override
  public double objective() {
    return requireNonNull(optimum).objective;
  }

  @Override
  public double bound() {
    return requireNonNull(optimum).bound;
  }

  @Override
  public double[] primal() {
    return requireNonNull(optimum).primal;
  }

  @Override
  public double[] activities() {
    return requireNonNull(optimum).activities();
  }

  @Override
  public double[] duals() {
    return requireNonNull(optimum).duals();
  }

  @Override
  public int[] basis() {
    return inner.basis();
  }

  @Override
  public void setBasis(int[] basis) {
    inner.setBasis(basis);
  }

  @Override
  public void close() {
    inner.close();
  }
}
