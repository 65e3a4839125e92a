package org.coppice.benders.integer.tender;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.coppice.benders.integer.space.Box;
import org.coppice.benders.integer.space.Propagation;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.internal.Block;
import org.coppice.internal.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * Lists the integer points of a small subproblem, each with the least that it needs of every link.
 * A link is a side of a tender, and a side that falls counts negative, so that more never costs.
 *
 * <p>A row may see one tender. A continuous column must be a slack: the only one in its only row,
 * which sees no tender.
 */
final class Listing {
  /** A tender, by its position in the subproblem, and 1 or -1. */
  record Side(int tender, int sign) {}

  private final Block block;
  private final int own;
  private final List<Side> sides;
  private final double[] lowest;
  private final double[] highest;
  private final int[] integers;
  private final double[] rowLower;
  private final double[] rowUpper;

  /** By row: the entry of its tender and of its slack, or -1. */
  private final int[] tenderEntry;

  private final int[] slackEntry;

  /** By depth and row: the sum so far, and the least and the most that is still to come. */
  private final double[][] sums;

  private final double[][] leastToCome;
  private final double[][] mostToCome;

  /** By depth: the column's entry in each row. */
  private final double[][] entries;

  private final List<Term.Point> points = new ArrayList<>();
  private long steps;

  /**
   * Prepares to list a subproblem that {@link #suits}.
   *
   * @param range the values that the first stage can give each tender
   */
  Listing(Subproblem problem, List<Side> sides, Box range) {
    this.sides = sides;
    block = problem.block();
    own = problem.ownColumns();
    lowest = block.lower.clone();
    highest = block.upper.clone();
    for (int k = 0; k < problem.tenders().length; k++) {
      lowest[own + k] = range.lower()[problem.tenders()[k]];
      highest[own + k] = range.upper()[problem.tenders()[k]];
    }
    integers = block.integers.stream().filter(j -> j < own).toArray();
    tighten();
    rowLower =
        IntStream.range(0, block.rows()).mapToDouble(row -> block.rowLower(row, 0)).toArray();
    rowUpper =
        IntStream.range(0, block.rows()).mapToDouble(row -> block.rowUpper(row, 0)).toArray();
    tenderEntry = new int[block.rows()];
    slackEntry = new int[block.rows()];
    sums = new double[integers.length + 1][block.rows()];
    entries = new double[integers.length][block.rows()];
    leastToCome = new double[integers.length + 1][block.rows()];
    mostToCome = new double[integers.length + 1][block.rows()];
    for (int row = 0; row < block.rows(); row++) {
      index(row);
    }
  }

  /** Returns whether a subproblem has the form that can be listed. */
  static boolean suits(Subproblem problem) {
    Block block = problem.block();
    int[] rowsOfColumn = new int[block.columns()];
    for (int row = 0; row < block.rows(); row++) {
      int others = 0;
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
        int j = block.column[entry];
        rowsOfColumn[j]++;
        others += j >= problem.ownColumns() || !block.integers.get(j) ? 1 : 0;
      }
      if (others > 1) {
        return false;
      }
    }
    return (long) block.rows() * block.columns() <= IntegerTuning.LISTED_SIZE
        && IntStream.range(0, problem.ownColumns())
            .allMatch(j -> block.integers.get(j) || rowsOfColumn[j] == 1);
  }

  /** Returns the sides of tenders on which some row of some subproblem leans. */
  static List<Side> sides(List<Subproblem> problems) {
    Set<Side> sides = new LinkedHashSet<>();
    for (Subproblem problem : problems) {
      int[] directions = problem.directions();
      for (int k = 0; k < directions.length; k++) {
        sides.add(new Side(k, directions[k] < 0 ? -1 : 1));
        sides.add(new Side(k, directions[k] > 0 ? 1 : -1));
      }
    }
    return List.copyOf(sides);
  }

  private void tighten() {
    double[] low = lowest.clone();
    double[] high = highest.clone();
    Propagation.tighten(block, low, high);
    for (int j : integers) {
      lowest[j] = Math.ceil(low[j] - Tolerances.LP);
      highest[j] = Math.floor(high[j] + Tolerances.LP);
    }
  }

  private void index(int row) {
    tenderEntry[row] = -1;
    slackEntry[row] = -1;
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      int j = block.column[entry];
      double value = block.value[entry];
      int depth = Arrays.binarySearch(integers, j);
      if (depth >= 0) {
        entries[depth][row] = value;
      } else {
        (j < own ? slackEntry : tenderEntry)[row] = entry;
        depth = integers.length;
      }
      for (int before = 0; before <= depth; before++) {
        leastToCome[before][row] += value * (value > 0 ? lowest[j] : highest[j]);
        mostToCome[before][row] += value * (value > 0 ? highest[j] : lowest[j]);
      }
    }
  }

  /** Returns the points that no other beats, cheapest first; null if there are too many to list. */
  @Nullable List<Term.Point> points() {
    boolean bounded =
        Arrays.stream(integers).allMatch(j -> Double.isFinite(highest[j] - lowest[j]));
    if (!bounded || !extend(0, 0)) {
      return null;
    }
    points.sort(Comparator.comparingDouble(Term.Point::cost));
    List<Term.Point> kept = new ArrayList<>();
    for (Term.Point point : points) {
      if (!isBeaten(point, kept)) {
        kept.add(point);
      }
    }
    return kept;
  }

  private static boolean isBeaten(Term.Point point, List<Term.Point> cheaper) {
    for (Term.Point other : cheaper) {
      int i = 0;
      while (i < point.links().length && other.links()[i] <= point.links()[i]) {
        i++;
      }
      if (i == point.links().length) {
        return true;
      }
    }
    return false;
  }

  /** Tries every value of the columns from one on, and returns false once that is too much. */
  private boolean extend(int depth, double cost) {
    if (++steps > IntegerTuning.LISTING_STEPS) {
      return false;
    }
    if (isOutOfReach(depth)) {
      return true;
    }
    if (depth == integers.length) {
      return add(cost);
    }
    int j = integers[depth];
    for (double value = lowest[j]; value <= highest[j]; value++) {
      for (int row = 0; row < block.rows(); row++) {
        sums[depth + 1][row] = sums[depth][row] + entries[depth][row] * value;
      }
      if (!extend(depth + 1, cost + block.cost[j] * value)) {
        return false;
      }
    }
    return true;
  }

  /** An LP's tolerance decides, so that no point is lost which a search would accept. */
  private boolean isOutOfReach(int depth) {
    for (int row = 0; row < block.rows(); row++) {
      double sum = sums[depth][row];
      if (sum + leastToCome[depth][row] > rowUpper[row] + Tolerances.LP
          || sum + mostToCome[depth][row] < rowLower[row] - Tolerances.LP) {
        return true;
      }
    }
    return false;
  }

  /** Keeps the point that the integer columns have reached, unless its cost has no floor. */
  private boolean add(double integerCost) {
    double cost = integerCost;
    double[] low = lowest.clone();
    double[] high = highest.clone();
    for (int row = 0; row < block.rows(); row++) {
      int entry = Math.max(tenderEntry[row], slackEntry[row]);
      if (entry >= 0) {
        int j = block.column[entry];
        double value = block.value[entry];
        double below = (rowLower[row] - sums[integers.length][row]) / value;
        double above = (rowUpper[row] - sums[integers.length][row]) / value;
        low[j] = Math.max(low[j], value > 0 ? below : above);
        high[j] = Math.min(high[j], value > 0 ? above : below);
        cost += j < own && block.cost[j] != 0 ? block.cost[j] * slackValue(j, low, high) : 0;
      }
    }
    double[] links = new double[sides.size()];
    for (int i = 0; i < links.length; i++) {
      int j = own + sides.get(i).tender;
      links[i] = sides.get(i).sign > 0 ? low[j] : -high[j];
    }
    points.add(new Term.Point(links, cost));
    return Double.isFinite(cost);
  }

  /** A row that rounding has left just out of reach must not push a slack beyond its bounds. */
  private double slackValue(int j, double[] low, double[] high) {
    return Math.max(lowest[j], Math.min(highest[j], block.cost[j] > 0 ? low[j] : high[j]));
  }
}
