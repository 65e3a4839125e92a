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

  /** The solver's own primal tolerance. */
  private static final double CLAIMED = 1e-7;

  /** The share of a sum's magnitude that rounding may cost. */
  private static final double ROUNDING = 1e-9;

  /** Below this, a reduced cost is rounding however small the numbers around it are. */
  private static final double NEGLIGIBLE_PRICE = 1e-12;

  /** A column without a nearer bound is taken to move no further than this beyond its own size. */
  private static final double REACH = 0x1p14;

  /** How good an answer is, from best to worst. */
  enum Grade {
    FINE,
    /** Within the solver's absolute tolerances, but flawed by more than rounding. */
    ROUGH,
    /** Further from feasible than the solver claims, as happens on an ill-conditioned basis. */
    LOOSE,
    WRONG
  }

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
  private Grade grade = Grade.FINE;
  private double dualObjective;

  /** The terms of all rows, each times its dual. */
  private double pricedTerms;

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

  /** Returns the LP as it stands now. */
  LinearProgram program() {
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < cost.length; j++) {
      lp.addColumn(cost[j], lower[j], upper[j]);
    }
    for (int row = 0; row < rowLower.size(); row++) {
      for (int entry = rowStart.getInt(row); entry < rowStart.getInt(row + 1); entry++) {
        lp.addEntry(entryColumn.getInt(entry), entryValue.getDouble(entry));
      }
      lp.endRow(rowLower.getDouble(row), rowUpper.getDouble(row));
    }
    return lp.build();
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

  /** Returns the size of each column's largest entry. */
  double[] largestEntries() {
    double[] largest = new double[cost.length];
    for (int entry = 0; entry < entryValue.size(); entry++) {
      int column = entryColumn.getInt(entry);
      largest[column] = Math.max(largest[column], Math.abs(entryValue.getDouble(entry)));
    }
    return largest;
  }

  /**
   * Judges an answer. The point is first moved into its bounds, and a dual with the wrong sign is
   * set to zero, so that each flaw shows where it can be compared with the numbers around it.
   */
  Grade grade(double[] primal, double[] duals, double objective) {
    double total = 0;
    double totalSize = 0;
    grade = Grade.FINE;
    dualObjective = 0;
    pricedTerms = 0;
    for (int j = 0; j < cost.length; j++) {
      reducedCost[j] = cost[j];
      magnitude[j] = Math.abs(cost[j]);
      total += cost[j] * primal[j];
      totalSize += Math.abs(cost[j] * primal[j]);
      double breach = breach(primal[j], lower[j], upper[j]);
      if (breach > 0) {
        judgeBreach(breach * Math.max(1, Math.min(1e3, magnitude[j])), Math.abs(primal[j]));
        primal[j] = Math.max(lower[j], Math.min(upper[j], primal[j]));
      }
    }
    if (!(Math.abs(total - objective) <= TOLERANCE + ROUNDING * totalSize)) {
      return Grade.WRONG;
    }
    for (int row = 0; row < rowLower.size(); row++) {
      duals[row] = judgeRow(row, primal, duals[row]);
    }
    for (int j = 0; j < cost.length; j++) {
      judgeColumn(j, primal[j]);
    }
    return grade;
  }

  /**
   * Returns the objective of the duals last graded. It bounds the optimum even if they are a little
   * off, because each column goes to the bound that its reduced cost points to (Neumaier and
   * Shcherbina, 2004). It is summed as the point's cost less what complementarity misses by, since
   * large duals cancel in the plain sum.
   */
  double dualObjective() {
    return dualObjective - Math.max(0, Math.ulp(pricedTerms) - CLAIMED);
  }

  /** Free columns can move very far together, like a network's angles, so less is let pass. */
  private void judgeColumn(int j, double value) {
    double price = Math.abs(reducedCost[j]);
    boolean free = Double.isInfinite(lower[j]) && Double.isInfinite(upper[j]);
    if (price > NEGLIGIBLE_PRICE + (free ? NEGLIGIBLE_PRICE : 100 * ROUNDING) * magnitude[j]
        && !binds(value, Math.abs(value), lower[j], upper[j], reducedCost[j])) {
      worsen(price > TOLERANCE * (1 + magnitude[j]) ? Grade.WRONG : Grade.ROUGH);
    }
    double way = reducedCost[j] > 0 ? value - lower[j] : upper[j] - value;
    dualObjective +=
        cost[j] * value
            - Math.max(0, price - 2 * Math.ulp(magnitude[j]))
                * Math.min(way, Math.abs(value) + REACH);
  }

  /** Returns the dual that counts. */
  private double judgeRow(int row, double[] primal, double dual) {
    int[] columns = entryColumn.elements();
    double[] values = entryValue.elements();
    int from = rowStart.getInt(row);
    int to = rowStart.getInt(row + 1);
    double left = 0;
    double size = 0;
    for (int entry = from; entry < to; entry++) {
      double term = values[entry] * primal[columns[entry]];
      left += term;
      size += Math.abs(term);
    }
    double least = rowLower.getDouble(row);
    double most = rowUpper.getDouble(row);
    judgeBreach(breach(left, least, most), size);
    if (dual == 0 || !binds(left, size, least, most, dual)) {
      return 0;
    }
    for (int entry = from; entry < to; entry++) {
      reducedCost[columns[entry]] -= dual * values[entry];
      magnitude[columns[entry]] += Math.abs(dual * values[entry]);
    }
    dualObjective -= dual * (left - (dual > 0 ? least : most));
    pricedTerms += Math.abs(dual) * size;
    return dual;
  }

  private static double breach(double value, double least, double most) {
    return value < least ? least - value : value - most;
  }

  private void judgeBreach(double breach, double size) {
    if (breach > ROUNDING * (1 + 1e-3 * size)) {
      double excess = breach - ROUNDING * size;
      worsen(excess > TOLERANCE ? Grade.WRONG : excess > CLAIMED ? Grade.LOOSE : Grade.ROUGH);
    }
  }

  private void worsen(Grade found) {
    grade = found.compareTo(grade) > 0 ? found : grade;
  }

  /** Returns whether a value is at the limit that a price of this sign belongs to. */
  private static boolean binds(double value, double size, double least, double most, double price) {
    double slack = TOLERANCE + ROUNDING * size;
    return price > 0 ? value <= least + slack : value >= most - slack;
  }
}
