package org.coppice.benders.presolve;

import java.util.Arrays;
import org.coppice.internal.Block;

/**
 * What becomes of each column and row of a block. It holds for all of a stage's outcomes.
 *
 * <p>A column is <em>determined</em> if its value follows from the state and the outcome, before
 * any decision. The LP has only the other, <em>decided</em>, columns, and the rows that tie several
 * of them together.
 *
 * @param decided the LP's columns, ascending
 * @param determined each follows from the state and from those before it
 * @param kept the LP's rows, ascending
 * @param bounds the rows with one decided column, in the order of those columns
 * @param checked the other rows with no decided column, which hold or fail whatever is decided
 * @param free the rows that have no limit
 * @param convex whether the optimal value is convex in the random numbers, so that the value at
 *     their mean is a lower bound (Jensen's inequality)
 */
public record Reduction(
    int[] decided,
    Pivot[] determined,
    int[] kept,
    Pivot[] bounds,
    int[] checked,
    int[] free,
    boolean convex) {

  /** Knows no column and no row. */
  static final Reduction NONE =
      new Reduction(
          new int[0], new Pivot[0], new int[0], new Pivot[0], new int[0], new int[0], false);

  /**
   * A column, and a row that determines or bounds it.
   *
   * @param row -1 for a column that is determined by its own bounds
   * @param value the column's entry in the row, which is not random
   */
  public record Pivot(int column, int row, double value) {}

  /** Returns each column's position among the decided, or the complement of that among the rest. */
  public int[] places() {
    int[] places = new int[decided.length + determined.length];
    for (int k = 0; k < decided.length; k++) {
      places[decided[k]] = k;
    }
    for (int k = 0; k < determined.length; k++) {
      places[determined[k].column] = ~k;
    }
    return places;
  }

  /** Returns how many rows the block has. */
  int wholeRows() {
    int rows = kept.length + bounds.length + checked.length + free.length;
    for (Pivot pivot : determined) {
      rows += pivot.row >= 0 ? 1 : 0;
    }
    return rows;
  }

  /** Returns whether the LP is left with some columns, and under half of the block's rows. */
  public boolean halvesTheLp() {
    return decided.length > 0 && 2 * kept.length < wholeRows();
  }

  /** Returns how many components of the outgoing state are decided. */
  public int decidedStates(Block block) {
    int count = 0;
    for (int j : block.outgoing) {
      count += Arrays.binarySearch(decided, j) >= 0 ? 1 : 0;
    }
    return count;
  }

  /**
   * Returns the value of a column that its own bounds determine. Either they are equal, or it is in
   * no row and rests where it costs least.
   */
  public static double restingValue(Block block, int column) {
    return restingValue(block.cost[column], block.lower[column], block.upper[column]);
  }

  static double restingValue(double cost, double lower, double upper) {
    return cost > 0 ? lower : cost < 0 ? upper : Math.max(lower, Math.min(upper, 0));
  }
}
