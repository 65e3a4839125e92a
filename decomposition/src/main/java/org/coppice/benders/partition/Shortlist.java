package org.coppice.benders.partition;

import java.util.List;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.partition.Partition.Cell;
import org.coppice.benders.partition.Partition.Move;

/** The best of some duals for each cell of a partition, at one state. */
final class Shortlist {
  private final RandomRows rows;
  private final Partition partition;
  private final double[] state;
  private final List<Dual> duals;

  /** For each random row, its price in each dual. */
  private final double[][] prices;

  /** By depth in the partition's tree, the duals' values at the mean of the cell at hand. */
  private final double[][] values;

  /** The position of each cell's dual. */
  private final int[] chosen;

  /** Chooses among at least one dual. */
  Shortlist(RandomRows rows, Partition partition, double[] state, List<Dual> duals) {
    this.rows = rows;
    this.partition = partition;
    this.state = state;
    this.duals = duals;
    prices = new double[rows.count()][duals.size()];
    values = new double[partition.levels.size() + 1][duals.size()];
    chosen = new int[partition.cells.size()];
    for (int k = 0; k < duals.size(); k++) {
      values[0][k] = duals.get(k).valueAt(state, partition.meanShifts);
      for (int row = 0; row < prices.length; row++) {
        prices[row][k] = duals.get(k).prices()[row];
      }
    }
    choose(partition.all);
  }

  Dual of(Cell cell) {
    return duals.get(chosen[cell.number]);
  }

  /** Returns the probability of the cells that each dual serves. */
  double[] weights() {
    double[] weights = new double[duals.size()];
    for (Cell cell : partition.cells) {
      weights[chosen[cell.number]] += cell.probability;
    }
    return weights;
  }

  /** Returns the expectation of the chosen duals, which lies below the stage's expected value. */
  Cut cut() {
    double[] slope = new double[state.length];
    double value = 0;
    for (Cell cell : partition.cells) {
      value += rows.addEffect(of(cell), partition.mean(cell), cell.probability, slope);
    }
    double size = Math.abs(value);
    double[] weights = weights();
    for (int position = 0; position < weights.length; position++) {
      if (weights[position] > 0) {
        Dual dual = duals.get(position);
        value += weights[position] * dual.intercept();
        size += weights[position] * Math.abs(dual.intercept());
        addMultiple(slope, weights[position], dual.slope(), slope);
      }
    }
    for (int k = 0; k < slope.length; k++) {
      value += slope[k] * state[k];
    }
    return Cut.safelyBelow(state, value, size, slope, false);
  }

  private void choose(Cell cell) {
    double[] own = values[cell.depth];
    if (cell.parts.isEmpty()) {
      int best = 0;
      for (int k = 1; k < own.length; k++) {
        best = own[k] > own[best] ? k : best;
      }
      chosen[cell.number] = best;
    }
    for (int event = 0; event < cell.parts.size(); event++) {
      double[] next = values[cell.depth + 1];
      System.arraycopy(own, 0, next, 0, own.length);
      for (Move move : partition.levels.get(cell.depth).moves()[event]) {
        addMultiple(next, move.shift(), prices[move.row()], next);
      }
      choose(cell.parts.get(event));
    }
  }

  /** Sets {@code to} to {@code from} plus a multiple of {@code terms}. */
  static void addMultiple(double[] from, double factor, double[] terms, double[] to) {
    for (int k = 0; k < to.length; k++) {
      to[k] = from[k] + factor * terms[k];
    }
  }
}
