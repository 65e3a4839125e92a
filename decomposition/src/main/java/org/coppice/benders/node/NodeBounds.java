package org.coppice.benders.node;

import org.coppice.internal.Block;
import org.coppice.internal.LooseLimits;
import org.coppice.lp.LinearProgram;
import org.jspecify.annotations.Nullable;

/**
 * The bounds that a node's LP is solved with, which may be wider or narrower than its true ones.
 *
 * <p>A loose bound such as 1e15 usually means "none". An LP without cuts would run out to it, where
 * rounding swamps everything. So loose bounds are left out until a solve shows that it needs them.
 */
final class NodeBounds {

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  final double[] lower;
  final double[] upper;
  final double[] rowLower;
  final double[] rowUpper;
  private final Block block;
  private final NodeCuts cuts;
  private double[] state = {};
  private boolean includesLoose;
  private boolean relaxed;

  NodeBounds(Block block, NodeCuts cuts, int columns) {
    this.block = block;
    this.cuts = cuts;
    lower = new double[columns];
    upper = new double[columns];
    rowLower = new double[block.rows()];
    rowUpper = new double[block.rows()];
  }

  void setRows(double[] incoming) {
    state = incoming;
    relaxed = false;
    for (int row = 0; row < rowLower.length; row++) {
      double shift = block.shift(row, state);
      rowLower[row] = block.rowLower(row, shift);
      rowUpper[row] = block.rowUpper(row, shift);
    }
    leaveOutLoose(rowLower, rowUpper);
  }

  void setColumns(@Nullable Neighbourhood limits) {
    System.arraycopy(block.lower, 0, lower, 0, block.columns());
    System.arraycopy(block.upper, 0, upper, 0, block.columns());
    for (int j = block.columns(); j < lower.length; j++) {
      upper[j] = cuts.bounds(j - block.columns()) ? INFINITY : 0;
      lower[j] = -upper[j];
    }
    if (limits != null) {
      limits.restrict(block, lower, upper);
    }
    leaveOutLoose(lower, upper);
  }

  private void leaveOutLoose(double[] least, double[] most) {
    for (int k = 0; k < least.length && !includesLoose; k++) {
      if (LooseLimits.isLoose(most[k], least[k])) {
        most[k] = INFINITY;
        relaxed = true;
      }
      if (LooseLimits.isLoose(-least[k], -most[k])) {
        least[k] = -INFINITY;
        relaxed = true;
      }
    }
  }

  /** Returns whether some bound was left out. */
  boolean isRelaxed() {
    return relaxed;
  }

  /** Stops leaving bounds out, for good. Rows that were stretched stay so. */
  void includeLoose() {
    includesLoose = true;
    relaxed = false;
    for (int row = 0; row < rowLower.length; row++) {
      double shift = block.shift(row, state);
      rowLower[row] = rowLower[row] > -INFINITY ? rowLower[row] : block.rowLower(row, shift);
      rowUpper[row] = rowUpper[row] < INFINITY ? rowUpper[row] : block.rowUpper(row, shift);
    }
  }

  /** Returns whether a solution keeps to the loose bounds. */
  boolean holdLoose(double[] primal, double[] activities) {
    for (int j = 0; j < block.columns(); j++) {
      if (LooseLimits.breaks(primal[j], block.lower[j], block.upper[j])) {
        return false;
      }
    }
    for (int row = 0; row < rowLower.length; row++) {
      double shift = block.shift(row, state);
      if (LooseLimits.breaks(
          activities[row], block.rowLower(row, shift), block.rowUpper(row, shift))) {
        return false;
      }
    }
    return true;
  }

  /** Gives each column that lacks a bound one at this distance beyond zero and a point. */
  void box(double[] point, double reach) {
    for (int j = 0; j < block.columns(); j++) {
      lower[j] = lower[j] > -INFINITY ? lower[j] : Math.min(point[j], 0) - reach;
      upper[j] = upper[j] < INFINITY ? upper[j] : Math.max(point[j], 0) + reach;
    }
  }

  /** Widens the rows just enough to admit a point. */
  void stretchRowsTo(LinearProgram rows, double[] primal) {
    for (int row = 0; row < block.rows(); row++) {
      double left = 0;
      for (int entry = rows.rowStart(row); entry < rows.rowStart(row + 1); entry++) {
        left += rows.entryValue(entry) * primal[rows.entryColumn(entry)];
      }
      rowLower[row] = Math.min(rowLower[row], left);
      rowUpper[row] = Math.max(rowUpper[row], left);
    }
  }
}
