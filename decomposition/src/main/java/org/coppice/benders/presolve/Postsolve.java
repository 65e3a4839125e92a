package org.coppice.benders.presolve;

import org.coppice.benders.presolve.Reduction.Pivot;
import org.coppice.benders.presolve.WholeLp.Row;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LpSolver;
import org.jspecify.annotations.Nullable;

/** The optimum of a whole LP, from that of its reduced LP. It is read before either is edited. */
final class Postsolve {
  final double objective;
  final double bound;
  final double[] primal;
  private final ReducedLp lp;
  private final WholeLp whole;
  private final LpSolver solver;
  private double @Nullable [] activities;
  private double @Nullable [] duals;

  Postsolve(ReducedLp lp, LpSolver solver) {
    this.lp = lp;
    this.solver = solver;
    whole = lp.whole;
    primal = lp.determined.clone();
    double[] decided = solver.primal();
    double leftOut = whole.constant;
    for (int j = 0; j < primal.length; j++) {
      if (lp.places[j] >= 0) {
        primal[j] = decided[lp.places[j]];
      } else {
        leftOut += whole.cost[j] * primal[j];
      }
    }
    objective = solver.objective() + leftOut;
    bound = solver.bound() + leftOut;
  }

  double[] activities() {
    if (activities == null) {
      activities = new double[whole.rows.size()];
      double[] reduced = solver.activities();
      for (int k = 0, row = 0; row < activities.length; row++) {
        boolean kept = k < lp.rows() && lp.wholeRow(k) == row;
        activities[row] = kept ? reduced[k++] + lp.shifts[row] : activity(whole.rows.get(row));
      }
    }
    return activities;
  }

  private double activity(Row row) {
    double sum = 0;
    for (int entry = 0; entry < row.columns.length; entry++) {
      sum += row.values[entry] * primal[row.columns[entry]];
    }
    return sum;
  }

  /** A row that was left out takes over the reduced cost of the column that it holds in place. */
  double[] duals() {
    if (duals == null) {
      duals = new double[whole.rows.size()];
      double[] prices = whole.cost.clone();
      double[] reduced = solver.duals();
      for (int k = 0; k < lp.rows(); k++) {
        setDual(duals, lp.wholeRow(k), reduced[k], prices);
      }
      for (Pivot pivot : lp.reduction.bounds()) {
        if (holdsItsColumn(pivot, prices[pivot.column()])) {
          setDual(duals, pivot.row(), prices[pivot.column()] / pivot.value(), prices);
        }
      }
      Pivot[] determined = lp.reduction.determined();
      for (int k = determined.length - 1; k >= 0; k--) {
        Pivot pivot = determined[k];
        if (pivot.row() >= 0) {
          setDual(duals, pivot.row(), prices[pivot.column()] / pivot.value(), prices);
        }
      }
    }
    return duals;
  }

  /** A price that only rounding made may point to a bound that the column is not at. */
  private boolean holdsItsColumn(Pivot pivot, double price) {
    int k = lp.places[pivot.column()];
    double below = primal[pivot.column()] - lp.lower[k];
    double above = lp.upper[k] - primal[pivot.column()];
    return pivot.equals(lp.sources[price > 0 ? 0 : 1][k])
        && (price > 0 ? below : above) <= Tolerances.LP;
  }

  private void setDual(double[] all, int wholeRow, double dual, double[] prices) {
    all[wholeRow] += dual;
    Row row = whole.rows.get(wholeRow);
    for (int entry = 0; dual != 0 && entry < row.columns.length; entry++) {
      prices[row.columns[entry]] -= dual * row.values[entry];
    }
  }
}
