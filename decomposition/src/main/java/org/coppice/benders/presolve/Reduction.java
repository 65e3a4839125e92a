package org.coppice.benders.presolve;

import java.util.Arrays;
import java.util.stream.IntStream;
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
 * @param convex whether the optimal value is convex in the random numbers, so that the value at
 *     their mean is a lower bound (Jensen's inequality)
 */
public record Reduction(
    int[] decided, Pivot[] determined, int[] kept, Pivot[] bounds, int[] checked, boolean convex) {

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
    IntStream.range(0, decided.length).forEach(k -> places[decided[k]] = k);
    IntStream.range(0, determined.length).forEach(k -> places[determined[k].column] = ~k);
    return places;
  }

  /** Returns how many components of the outgoing state are decided. */
  public int decidedStates(Block block) {
    return (int)
        Arrays.stream(block.outgoing).filter(j -> Arrays.binarySearch(decided, j) >= 0).count();
  }

  /**
   * Returns the value of a column that its own bounds determine. Either they are equal, or it is in
   * no row and rests where it costs least.
   */
  public static double restingValue(Block block, int column) {
    double cost = block.cost[column];
    return cost > 0
        ? block.lower[column]
        : cost < 0
            ? block.upper[column]
            : Math.max(block.lower[column], Math.min(block.upper[column], 0));
  }
}
