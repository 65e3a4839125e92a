package org.coppice.benders.presolve;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import org.coppice.benders.presolve.Reduction.Pivot;
import org.coppice.benders.presolve.WholeLp.Row;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;

/**
 * What a {@link Reduction} leaves of an LP with its numbers of the moment. The LP may have more
 * columns and rows after those that the reduction knows, and they all stay.
 */
final class ReducedLp {
  /** How the numbers suit the reduction, from the best case to the one that overrules. */
  enum Fit {
    HOLDS,
    /** What is left out cannot be met, so the whole LP is infeasible. */
    INFEASIBLE,
    /** The reduction rests on a number that has changed, or only tolerances can decide. */
    BROKEN
  }

  /** What is known of a column while the rows are gone through. */
  private enum Column {
    OPEN,
    KNOWN,
    /** It has been put where it costs least, which is right only while no row holds it. */
    RESTING
  }

  final WholeLp whole;
  final Reduction reduction;

  /** The place of each of the whole LP's columns in this one, or a negative number. */
  final int[] places;

  /** By column of the whole LP: its value if it is determined, and else 0. */
  final double[] determined;

  /** By column of this LP: its bounds, and the rows that give them. */
  final double[] lower;

  final double[] upper;
  final Pivot[][] sources;

  /** By row of the whole LP: the sum of its terms in the determined columns. */
  double[] shifts = {};

  private final int ownRows;
  private final Column[] columns;
  private Fit fit = Fit.HOLDS;

  ReducedLp(WholeLp whole, Reduction reduction) {
    this.whole = whole;
    this.reduction = reduction;
    ownRows = reduction.wholeRows();
    int[] own = reduction.places();
    places = Arrays.copyOf(own, whole.cost.length);
    for (int j = own.length; j < places.length; j++) {
      places[j] = j - reduction.determined().length;
    }
    determined = new double[places.length];
    columns = new Column[places.length];
    lower = new double[places.length - reduction.determined().length];
    upper = new double[lower.length];
    sources = new Pivot[2][lower.length];
  }

  Fit fit() {
    return fit;
  }

  int rows() {
    return reduction.kept().length + whole.rows.size() - ownRows;
  }

  /** Returns the whole LP's row for one of this LP. */
  int wholeRow(int row) {
    int[] kept = reduction.kept();
    return row < kept.length ? kept[row] : row - kept.length + ownRows;
  }

  /** Returns this LP's row for one of the whole LP, or a negative number. */
  int rowOf(int wholeRow) {
    int[] kept = reduction.kept();
    return wholeRow < ownRows
        ? Arrays.binarySearch(kept, wholeRow)
        : wholeRow - ownRows + kept.length;
  }

  /** Works out the determined columns, and the limits that they leave to the others. */
  void update() {
    fit = Fit.HOLDS;
    Arrays.fill(columns, Column.OPEN);
    Arrays.fill(determined, 0);
    shifts = DoubleArrays.grow(shifts, whole.rows.size(), 0);
    for (Pivot pivot : reduction.determined()) {
      determine(pivot);
    }
    for (int row : reduction.checked()) {
      Row limits = whole.rows.get(row);
      double activity = shiftOutside(row, -1, 0);
      noteMiss(Math.max(limits.lower - activity, activity - limits.upper), activity);
    }
    for (int row : reduction.free()) {
      Row limits = whole.rows.get(row);
      require(limits.lower == Double.NEGATIVE_INFINITY && limits.upper == Double.POSITIVE_INFINITY);
    }
    updateBounds();
    for (int row = 0; row < rows(); row++) {
      shift(wholeRow(row));
    }
  }

  private void determine(Pivot pivot) {
    int j = pivot.column();
    double value;
    if (pivot.row() < 0) {
      value = Reduction.restingValue(whole.cost[j], whole.lower[j], whole.upper[j]);
    } else {
      Row row = whole.rows.get(pivot.row());
      require(row.lower == row.upper);
      value = (row.lower - shiftOutside(pivot.row(), j, pivot.value())) / pivot.value() + 0.0;
    }
    noteMiss(Math.max(whole.lower[j] - value, value - whole.upper[j]), value);
    determined[j] = Double.isFinite(value) ? value : 0;
    columns[j] =
        pivot.row() < 0 && whole.lower[j] != whole.upper[j] ? Column.RESTING : Column.KNOWN;
  }

  private void updateBounds() {
    for (int j = 0; j < places.length; j++) {
      if (places[j] >= 0) {
        lower[places[j]] = whole.lower[j];
        upper[places[j]] = whole.upper[j];
      }
    }
    Arrays.fill(sources[0], null);
    Arrays.fill(sources[1], null);
    for (Pivot pivot : reduction.bounds()) {
      Row row = whole.rows.get(pivot.row());
      double shift = shiftOutside(pivot.row(), pivot.column(), pivot.value());
      double least = ((pivot.value() > 0 ? row.lower : row.upper) - shift) / pivot.value();
      double most = ((pivot.value() > 0 ? row.upper : row.lower) - shift) / pivot.value();
      int k = places[pivot.column()];
      if (least > lower[k]) {
        lower[k] = least;
        sources[0][k] = pivot;
      }
      if (most < upper[k]) {
        upper[k] = most;
        sources[1][k] = pivot;
      }
    }
    for (Pivot pivot : reduction.bounds()) {
      int k = places[pivot.column()];
      if (lower[k] > upper[k]) {
        noteMiss(lower[k] - upper[k], lower[k]);
        // A row may miss by rounding, but a column stays within its own bounds.
        lower[k] = sources[0][k] == null ? lower[k] : upper[k];
        upper[k] = lower[k];
      }
    }
  }

  private double shift(int wholeRow) {
    Row row = whole.rows.get(wholeRow);
    double sum = 0;
    boolean rests = false;
    for (int entry = 0; entry < row.columns.length; entry++) {
      sum += row.values[entry] * determined[row.columns[entry]];
      rests |= columns[row.columns[entry]] == Column.RESTING && row.values[entry] != 0;
    }
    require(!rests);
    shifts[wholeRow] = sum;
    return sum;
  }

  /** Returns the shift of a row that is left out. Its pivot must be its only open entry. */
  private double shiftOutside(int wholeRow, int pivotColumn, double pivot) {
    Row row = whole.rows.get(wholeRow);
    for (int entry = 0; entry < row.columns.length; entry++) {
      int j = row.columns[entry];
      require(columns[j] != Column.OPEN || row.values[entry] == (j == pivotColumn ? pivot : 0));
    }
    return shift(wholeRow);
  }

  private void require(boolean condition) {
    fit = condition ? fit : Fit.BROKEN;
  }

  private void noteMiss(double miss, double size) {
    require(Math.abs(size) < Tolerances.FAR_SOLUTION);
    if (miss > Tolerances.PRESOLVED_ROW + Tolerances.WIDE_ROUNDING * Math.abs(size)) {
      require(miss > Tolerances.LARGEST_STRETCH * (1 + Math.abs(size)));
      fit = fit == Fit.HOLDS ? Fit.INFEASIBLE : fit;
    }
  }

  /** Returns this LP as of the last update, without the cost of what is left out. */
  LinearProgram write() {
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < places.length; j++) {
      if (places[j] >= 0) {
        lp.addColumn(whole.cost[j], lower[places[j]], upper[places[j]]);
      }
    }
    for (int k = 0; k < rows(); k++) {
      Row row = whole.rows.get(wholeRow(k));
      for (int entry = 0; entry < row.columns.length; entry++) {
        if (places[row.columns[entry]] >= 0) {
          lp.addEntry(places[row.columns[entry]], row.values[entry]);
        }
      }
      lp.endRow(row.lower - shifts[wholeRow(k)], row.upper - shifts[wholeRow(k)]);
    }
    return lp.build();
  }

  /** Gives a solver that holds this LP the bounds and limits of the last update. */
  void passLimits(LpSolver solver) {
    int[] all = new int[Math.max(lower.length, rows())];
    Arrays.setAll(all, k -> k);
    solver.setColumnBounds(lower.length, all, lower, upper);
    double[] least = new double[rows()];
    double[] most = new double[least.length];
    for (int k = 0; k < least.length; k++) {
      least[k] = whole.rows.get(wholeRow(k)).lower - shifts[wholeRow(k)];
      most[k] = whole.rows.get(wholeRow(k)).upper - shifts[wholeRow(k)];
    }
    solver.setRowBounds(least.length, all, least, most);
  }

  /** Gives a solver that holds this LP the whole LP's last rows, which are new. */
  void passNewRows(LpSolver solver, int count) {
    int first = whole.rows.size() - count;
    shifts = DoubleArrays.grow(shifts, whole.rows.size());
    double[] least = new double[count];
    double[] most = new double[count];
    int[] start = new int[count + 1];
    int[] entries = new int[count * lower.length];
    double[] values = new double[entries.length];
    for (int k = 0; k < count; k++) {
      Row row = whole.rows.get(first + k);
      double shift = shift(first + k);
      least[k] = row.lower - shift;
      most[k] = row.upper - shift;
      start[k + 1] = start[k];
      for (int entry = 0; entry < row.columns.length; entry++) {
        if (places[row.columns[entry]] >= 0) {
          entries[start[k + 1]] = places[row.columns[entry]];
          values[start[k + 1]++] = row.values[entry];
        }
      }
    }
    solver.addRows(count, least, most, start, entries, values);
  }
}
