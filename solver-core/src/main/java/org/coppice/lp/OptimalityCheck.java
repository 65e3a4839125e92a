package org.coppice.lp;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * A copy of the program inside a solver, against which the solver's answers are checked.
 *
 * <p>A warm solve can end "optimal" on a stale factorisation. The optimality conditions cost one
 * sweep over the matrix, far less than the solve, and expose that.
 */
final class OptimalityCheck {
  /** Wider than any tolerance of the solver: this looks for wrong answers, not rough ones. */
  private static final double TOLERANCE = 1e-5;

  /** The share of a sum's magnitude that rounding may cost. */
  private static final double ROUNDING = 1e-9;

  /** A breach of a bound above this is within the solver's tolerance, but more than rounding. */
  private static final double FINE = 1e-9;

  final double[] cost;
  final double[] lower;
  final double[] upper;
  private final DoubleArrayList rowLower;
  private final DoubleArrayList rowUpper;
  private final IntArrayList rowStart;
  private final IntArrayList entryColumn;
  private final DoubleArrayList entryValue;
  private final double[] reducedCost;
  private final double[] magnitude;
  private boolean rough;

  OptimalityCheck(LinearProgram program) {
    cost = program.cost.clone();
    lower = program.lower.clone();
    upper = program.upper.clone();
    rowLower = new DoubleArrayList(program.rowLower);
    rowUpper = new DoubleArrayList(program.rowUpper);
    rowStart = new IntArrayList(program.rowStart);
    entryColumn = new IntArrayList(program.entryColumn);
    entryValue = new DoubleArrayList(program.entryValue);
    reducedCost = new double[cost.length];
    magnitude = new double[cost.length];
  }

  void setRowBounds(int row, double least, double most) {
    rowLower.set(row, least);
    rowUpper.set(row, most);
  }

  void setCoefficient(int row, int column, double value) {
    int end = rowStart.getInt(row + 1);
    for (int entry = rowStart.getInt(row); entry < end; entry++) {
      if (entryColumn.getInt(entry) == column) {
        entryValue.set(entry, value);
        return;
      }
    }
    entryColumn.add(end, column);
    entryValue.add(end, value);
    for (int later = row + 1; later < rowStart.size(); later++) {
      rowStart.elements()[later]++;
    }
  }

  void addRows(
      int count, double[] least, double[] most, int[] start, int[] columns, double[] values) {
    rowLower.addElements(rowLower.size(), least, 0, count);
    rowUpper.addElements(rowUpper.size(), most, 0, count);
    for (int row = 1; row <= count; row++) {
      rowStart.add(entryColumn.size() + start[row]);
    }
    entryColumn.addElements(entryColumn.size(), columns, 0, start[count]);
    entryValue.addElements(entryValue.size(), values, 0, start[count]);
  }

  void deleteRows(int count, int[] rows) {
    int[] start = rowStart.elements();
    int deleted = 0;
    int entries = 0;
    for (int row = 0; row < rowLower.size(); row++) {
      int from = start[row];
      int length = start[row + 1] - from;
      if (deleted < count && rows[deleted] == row) {
        deleted++;
        continue;
      }
      setRowBounds(row - deleted, rowLower.getDouble(row), rowUpper.getDouble(row));
      System.arraycopy(entryColumn.elements(), from, entryColumn.elements(), entries, length);
      System.arraycopy(entryValue.elements(), from, entryValue.elements(), entries, length);
      start[row - deleted] = entries;
      entries += length;
    }
    rowLower.size(rowLower.size() - deleted);
    rowUpper.size(rowLower.size());
    rowStart.size(rowLower.size());
    rowStart.add(entries);
    entryColumn.size(entries);
    entryValue.size(entries);
  }

  /** Returns whether a point and duals are feasible and complementary, and have this objective. */
  boolean confirms(double[] primal, double[] duals, double objective) {
    int[] start = rowStart.elements();
    int[] columns = entryColumn.elements();
    double[] values = entryValue.elements();
    double total = 0;
    double totalSize = 0;
    rough = false;
    for (int j = 0; j < cost.length; j++) {
      reducedCost[j] = cost[j];
      magnitude[j] = Math.abs(cost[j]);
      total += cost[j] * primal[j];
      totalSize += Math.abs(cost[j] * primal[j]);
    }
    boolean holds = Math.abs(total - objective) <= TOLERANCE + ROUNDING * totalSize;
    for (int row = 0; row < rowLower.size(); row++) {
      double left = 0;
      double size = 0;
      double dual = duals[row];
      for (int entry = start[row]; entry < start[row + 1]; entry++) {
        double term = values[entry] * primal[columns[entry]];
        left += term;
        size += Math.abs(term);
        if (dual != 0) {
          reducedCost[columns[entry]] -= dual * values[entry];
          magnitude[columns[entry]] += Math.abs(dual * values[entry]);
        }
      }
      holds &= isOptimal(left, size, rowLower.getDouble(row), rowUpper.getDouble(row), dual, 0);
    }
    for (int j = 0; j < cost.length; j++) {
      holds &=
          isOptimal(
              primal[j], Math.abs(primal[j]), lower[j], upper[j], reducedCost[j], magnitude[j]);
    }
    return holds;
  }

  /** Returns whether the point last checked leans on the solver's feasibility tolerance. */
  boolean isRough() {
    return rough;
  }

  private boolean isOptimal(
      double value, double size, double least, double most, double price, double priceSize) {
    rough |= Math.max(least - value, value - most) > FINE * (1 + 1e-3 * size);
    double slack = TOLERANCE + ROUNDING * size;
    double free = TOLERANCE + ROUNDING * priceSize;
    return value >= least - slack
        && value <= most + slack
        && (price <= free || value <= least + slack)
        && (price >= -free || value >= most - slack);
  }
}
