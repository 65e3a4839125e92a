package org.coppice.benders.integer.tree;

import org.coppice.internal.Block;
import org.coppice.lp.LpSolver;

/** The costs and bounds that a solver holds, so that only changes are sent to it. */
final class LoadedNumbers {
  private final double[] cost;
  private final double[] lower;
  private final double[] upper;
  private final double[] rowLower;
  private final double[] rowUpper;

  private final int[] changed;
  private final double[] first;
  private final double[] second;

  LoadedNumbers(int columns, int rows) {
    cost = new double[columns];
    lower = new double[columns];
    upper = new double[columns];
    rowLower = new double[rows];
    rowUpper = new double[rows];
    changed = new int[Math.max(columns, rows)];
    first = new double[changed.length];
    second = new double[changed.length];
  }

  /** Notes what a solver has just been loaded with. */
  void reset(Block block, double[] costs, double[] low, double[] high) {
    copy(costs, costs, cost, cost);
    copy(low, high, lower, upper);
    copyRows(block);
  }

  /** Brings the numbers up to date that stay the same throughout a search. */
  void updateProblem(LpSolver solver, Block block, double[] costs) {
    int count = copy(costs, costs, cost, cost);
    if (count > 0) {
      solver.setCosts(count, changed, first);
    }
    count = copyRows(block);
    if (count > 0) {
      solver.setRowBounds(count, changed, first, second);
    }
  }

  void updateBounds(LpSolver solver, double[] low, double[] high) {
    int count = copy(low, high, lower, upper);
    if (count > 0) {
      solver.setColumnBounds(count, changed, first, second);
    }
  }

  private int copy(double[] low, double[] high, double[] heldLow, double[] heldHigh) {
    int count = 0;
    for (int j = 0; j < heldLow.length; j++) {
      if (low[j] != heldLow[j] || high[j] != heldHigh[j]) {
        note(count++, j, low[j], high[j]);
        heldLow[j] = low[j];
        heldHigh[j] = high[j];
      }
    }
    return count;
  }

  private int copyRows(Block block) {
    int count = 0;
    for (int row = 0; row < rowLower.length; row++) {
      double low = block.rowLower(row, 0);
      double high = block.rowUpper(row, 0);
      if (low != rowLower[row] || high != rowUpper[row]) {
        note(count++, row, low, high);
        rowLower[row] = low;
        rowUpper[row] = high;
      }
    }
    return count;
  }

  private void note(int position, int index, double low, double high) {
    changed[position] = index;
    first[position] = low;
    second[position] = high;
  }
}
