package org.coppice.benders.partition;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.coppice.internal.Block;
import org.coppice.model.Relation;

/**
 * Solves a stage's equations for some of its columns, so that only bounds are left.
 *
 * <p>The variables are the block's columns and then each row's excess over its right-hand side. The
 * excess of an equation is zero. Every pivot passes the dual ratio test, so the basis that is left
 * has reduced costs of the right signs, provided that each column's cost is bounded by its sign.
 */
final class Elimination {
  private static final double LEAST_PIVOT = 1e-7;
  private static final double CANCELLED = 1e-13;

  /** How each basic variable, and last of all the objective, moves with each nonbasic one. */
  final double[][] entries;

  final int[] basic;
  final int[] nonbasic;
  private final Block block;

  Elimination(Block block) {
    this.block = block;
    int rows = block.rows();
    entries = new double[rows + 1][block.columns()];
    basic = IntStream.range(block.columns(), block.columns() + rows).toArray();
    nonbasic = IntStream.range(0, block.columns()).toArray();
    entries[rows] = block.cost.clone();
    for (int row = 0; row < rows; row++) {
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
        if (block.column[entry] >= 0) {
          entries[row][block.column[entry]] += block.value[entry];
        }
      }
    }
    for (int row = 0; row < rows; row++) {
      int column = block.relation[row] == Relation.EQUAL ? cheapestIn(row) : -1;
      if (column >= 0) {
        pivot(row, column);
      }
    }
  }

  /** Returns whether a position among the nonbasic variables holds the excess of an equation. */
  boolean isEquation(int column) {
    return nonbasic[column] >= block.columns();
  }

  private int cheapestIn(int row) {
    double[] own = entries[row];
    double[] reduced = entries[basic.length];
    int chosen = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int column = 0; column < own.length; column++) {
      double size = Math.abs(own[column]);
      if (size > LEAST_PIVOT && !isEquation(column)) {
        double ratio = Math.abs(reduced[column]) / size;
        if (ratio < least || (ratio == least && size >= Math.abs(own[chosen]))) {
          least = ratio;
          chosen = column;
        }
      }
    }
    return chosen;
  }

  private void pivot(int row, int column) {
    double[] own = entries[row];
    double scale = 1 / own[column];
    own[column] = -1;
    Arrays.setAll(own, k -> -scale * own[k]);
    for (int other = 0; other < entries.length; other++) {
      double[] target = entries[other];
      double factor = target[column];
      if (other != row && factor != 0) {
        target[column] = 0;
        for (int k = 0; k < own.length; k++) {
          double sum = target[k] + factor * own[k];
          target[k] = Math.abs(sum) > CANCELLED * Math.abs(target[k]) ? sum : 0;
        }
      }
    }
    int leaving = basic[row];
    basic[row] = nonbasic[column];
    nonbasic[column] = leaving;
  }
}
