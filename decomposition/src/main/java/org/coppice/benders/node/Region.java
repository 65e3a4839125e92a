package org.coppice.benders.node;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.coppice.internal.Block;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LpSolver;

/**
 * One optimal basis of a node's LP, as an affine map from the shifts of the moving rows to the
 * solution. The basis is optimal wherever that solution is feasible.
 */
final class Region {

  /** The duals of the moving rows, which are the same throughout the region. */
  final double[] duals;

  long lastUsed;
  private final double[] origin;
  private final double[] primal;

  /**
   * Each basic variable that moves: its column or ~row, its value at the origin, and its limits.
   */
  private final int[] column;

  private final double[] value;
  private final double[] least;
  private final double[] most;

  /** The rates of basic variable b are those from {@code start[b]} up to {@code start[b + 1]}. */
  private final int[] start;

  private final int[] shiftOf;
  private final double[] rate;

  /** Takes the arrays in the form that {@link LpSolver#readRates} fills them. */
  Region(
      NodeLp node,
      double[] activities,
      int[] moving,
      double[] shifts,
      int[] basic,
      double[] rates) {
    Block block = node.block;
    origin = shifts.clone();
    primal = node.point.primal.clone();
    duals = new double[moving.length];
    Arrays.setAll(duals, k -> node.point.duals[moving[k]]);
    IntArrayList starts = IntArrayList.of(0);
    IntArrayList kept = new IntArrayList();
    IntArrayList entries = new IntArrayList();
    DoubleArrayList entryRates = new DoubleArrayList();
    for (int b = 0; b < basic.length; b++) {
      // The cut rows are left out: a point is checked against the whole pool instead.
      for (int k = 0; k < moving.length && ~basic[b] < block.rows(); k++) {
        if (rates[k * basic.length + b] != 0) {
          entries.add(k);
          entryRates.add(rates[k * basic.length + b]);
        }
      }
      if (entries.size() > starts.topInt()) {
        kept.add(basic[b]);
        starts.add(entries.size());
      }
    }
    start = starts.toIntArray();
    shiftOf = entries.toIntArray();
    rate = entryRates.toDoubleArray();
    column = kept.toIntArray();
    value = new double[column.length];
    least = new double[column.length];
    most = new double[column.length];
    for (int b = 0; b < column.length; b++) {
      int j = column[b];
      if (j >= 0) {
        setLimits(
            b,
            primal[j],
            j < block.columns() ? block.lower[j] : Double.NEGATIVE_INFINITY,
            j < block.columns() ? block.upper[j] : Double.POSITIVE_INFINITY);
      } else {
        int k = Arrays.binarySearch(moving, ~j);
        double shift = k >= 0 ? shifts[k] : -block.rhs[~j];
        setLimits(
            b,
            activities[~j] + shift,
            block.rowLower(~j, block.rhs[~j]),
            block.rowUpper(~j, block.rhs[~j]));
      }
    }
  }

  private void setLimits(int b, double at, double lower, double upper) {
    value[b] = at;
    least[b] = Math.min(at, lower - Tolerances.STORED_BASIS);
    most[b] = Math.max(at, upper + Tolerances.STORED_BASIS);
  }

  /** Returns how many numbers the region holds, roughly. */
  int size() {
    return primal.length + 4 * value.length + 2 * rate.length + 3 * origin.length;
  }

  /** Writes the basic solution into {@code target}, and returns whether it is within bounds. */
  boolean solveAt(double[] shifts, double[] step, double[] target) {
    for (int k = 0; k < step.length; k++) {
      step[k] = shifts[k] - origin[k];
    }
    System.arraycopy(primal, 0, target, 0, primal.length);
    for (int b = 0; b < value.length; b++) {
      double moved = value[b];
      for (int entry = start[b]; entry < start[b + 1]; entry++) {
        moved += rate[entry] * step[shiftOf[entry]];
      }
      if (moved < least[b] || moved > most[b]) {
        return false;
      }
      if (column[b] >= 0) {
        target[column[b]] = moved;
      }
    }
    return true;
  }
}
