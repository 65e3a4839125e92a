package org.coppice.benders.node;

import java.util.Arrays;
import org.coppice.internal.Block;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;

/** An LP solver and a copy of the numbers it holds, so that only changes cross to it. */
final class LoadedLp {
  final LpSolver solver;
  private final double[] cost;
  private final double[] lower;
  private final double[] upper;
  private final double[] rowLower;
  private final double[] rowUpper;
  private final double[] entries;
  private final int[] changed;
  private final double[] first;
  private final double[] second;

  /** Loads a program that begins with the rows of {@code block}. */
  LoadedLp(LpSolver solver, LinearProgram program, Block block) {
    this.solver = solver;
    solver.load(program);
    cost = new double[program.columnCount()];
    lower = new double[cost.length];
    upper = new double[cost.length];
    for (int j = 0; j < cost.length; j++) {
      cost[j] = program.cost(j);
      lower[j] = program.lowerBound(j);
      upper[j] = program.upperBound(j);
    }
    rowLower = new double[block.rows()];
    rowUpper = new double[block.rows()];
    for (int row = 0; row < rowLower.length; row++) {
      rowLower[row] = program.rowLowerBound(row);
      rowUpper[row] = program.rowUpperBound(row);
    }
    entries = block.value.clone();
    changed = new int[Math.max(cost.length, rowLower.length)];
    first = new double[changed.length];
    second = new double[changed.length];
  }

  void setColumnBounds(double[] newLower, double[] newUpper) {
    solver.setColumnBounds(collect(newLower, newUpper, lower, upper), changed, first, second);
  }

  void setRowBounds(double[] newLower, double[] newUpper) {
    solver.setRowBounds(collect(newLower, newUpper, rowLower, rowUpper), changed, first, second);
  }

  /** Brings the costs and matrix entries up to date with a block. */
  void setNumbers(Block block, double costFactor) {
    int count = 0;
    for (int j = 0; j < block.columns(); j++) {
      if (cost[j] != costFactor * block.cost[j]) {
        cost[j] = costFactor * block.cost[j];
        changed[count] = j;
        first[count++] = cost[j];
      }
    }
    solver.setCosts(count, changed, first);
    if (Arrays.equals(entries, block.value)) {
      return;
    }
    for (int row = 0; row < block.rows(); row++) {
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
        if (entries[entry] != block.value[entry] && block.column[entry] >= 0) {
          solver.setCoefficient(row, block.column[entry], block.value[entry]);
        }
        entries[entry] = block.value[entry];
      }
    }
  }

  private int collect(double[] newLower, double[] newUpper, double[] oldLower, double[] oldUpper) {
    int count = 0;
    for (int k = 0; k < oldLower.length; k++) {
      if (newLower[k] != oldLower[k] || newUpper[k] != oldUpper[k]) {
        oldLower[k] = newLower[k];
        oldUpper[k] = newUpper[k];
        changed[count] = k;
        first[count] = newLower[k];
        second[count++] = newUpper[k];
      }
    }
    return count;
  }
}
