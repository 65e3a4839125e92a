package org.coppice.benders.integer.tree;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.coppice.internal.Block;
import org.jspecify.annotations.Nullable;

/**
 * Simulated annealing on the integer columns of a last stage, from a feasible point.
 *
 * <p>Where a bound is attained only by filling capacities exactly, the LP cannot tell a search
 * where to go, and a move here is a thousand times cheaper than a node there. A move changes one
 * column by a unit, together with a second one if an equation needs that. Other rows may be broken
 * on the way, at a price.
 */
final class Annealing {
  private static final double FEASIBILITY = 1e-9;

  /** A broken row costs this many times what its columns earn on average. */
  private static final double PENALTY = 2;

  /** The temperature falls between these shares of a mean cost, again and again. */
  private static final double HOTTEST = 0.35;

  private static final double COLDEST = 0.1;
  private static final int CYCLE = 4096;

  private final NodeModel model;
  private final Block block;
  private final double[] point;
  private final double[] activity;
  private final double[] rowLower;
  private final double[] rowUpper;
  private final double[] price;
  private final int[] movable;

  /** The movable columns' rows and entries, and the movable columns of each equation. */
  private final int[][] rows;

  private final double[][] entries;
  private final int[][] members;
  private final double[][] memberEntries;

  /** The position of an equation among each column's rows, or -1. */
  private final int[] equation;

  private final SplittableRandom random = new SplittableRandom(1);
  private double cost;
  private double penalty;
  private int broken;

  Annealing(NodeModel model, double[] start) {
    this.model = model;
    block = model.block;
    point = start.clone();
    activity = activities(point);
    rowLower = new double[block.rows()];
    rowUpper = new double[block.rows()];
    Arrays.setAll(rowLower, row -> block.rowLower(row, 0));
    Arrays.setAll(rowUpper, row -> block.rowUpper(row, 0));
    price = new double[block.rows()];
    rows = new int[point.length][0];
    entries = new double[point.length][0];
    members = new int[block.rows()][];
    memberEntries = new double[block.rows()][];
    equation = new int[point.length];
    Arrays.fill(equation, -1);
    boolean[] free = freeColumns();
    movable = Arrays.stream(model.integers).filter(j -> free[j]).toArray();
    for (int row = 0; row < block.rows(); row++) {
      index(row, free);
    }
  }

  /**
   * Returns the best point that costs less than the start, or null.
   *
   * @param enough a saving at which to stop
   */
  double @Nullable [] improve(int moves, double enough) {
    double scale = Arrays.stream(movable).mapToDouble(j -> Math.abs(model.cost[j])).sum();
    double[] best = null;
    double least = -FEASIBILITY;
    for (int move = 0; move < moves && scale > 0 && least > -enough; move++) {
      double heat = HOTTEST + (COLDEST - HOTTEST) * (move % CYCLE) / CYCLE;
      tryMove(heat * scale / movable.length);
      if (broken == 0 && cost < least && isFeasible()) {
        least = cost - FEASIBILITY;
        best = point.clone();
      }
    }
    return best;
  }

  private void tryMove(double temperature) {
    int column = movable[random.nextInt(movable.length)];
    boolean up = point[column] == model.lower[column];
    int step = up || (point[column] < model.upper[column] && random.nextBoolean()) ? 1 : -1;
    int partner = -1;
    int partnerStep = 0;
    if (equation[column] >= 0) {
      int row = rows[column][equation[column]];
      double change = step * entries[column][equation[column]];
      int position = partnerIn(row, column, change);
      if (position < 0) {
        return;
      }
      partner = members[row][position];
      partnerStep = (int) (-change / memberEntries[row][position]);
    }
    double before = cost + penalty;
    shift(column, step);
    shift(partner, partnerStep);
    double rise = cost + penalty - before;
    if (rise > 0 && (rise > 12 * temperature || random.nextDouble() > Math.exp(-rise / temperature))) {
      shift(partner, -partnerStep);
      shift(column, -step);
    }
  }

  /** Returns the position of a member of an equation whose unit step undoes a change, or -1. */
  private int partnerIn(int row, int column, double change) {
    int count = members[row].length;
    int position = random.nextInt(count);
    for (int tried = 0; tried < count; tried++) {
      position = position + 1 == count ? 0 : position + 1;
      int other = members[row][position];
      double entry = memberEntries[row][position];
      if (other != column
          && ((entry == change && point[other] > model.lower[other])
              || (entry == -change && point[other] < model.upper[other]))) {
        return position;
      }
    }
    return -1;
  }

  private void shift(int column, int step) {
    if (step == 0) {
      return;
    }
    point[column] += step;
    cost += step * model.cost[column];
    for (int k = 0; k < rows[column].length; k++) {
      int row = rows[column][k];
      double was = excess(row, activity[row]);
      activity[row] += step * entries[column][k];
      double is = excess(row, activity[row]);
      penalty += price[row] * (is - was);
      broken += (is > 0 ? 1 : 0) - (was > 0 ? 1 : 0);
    }
  }

  private double excess(int row, double value) {
    double excess = value > rowUpper[row] ? value - rowUpper[row] : rowLower[row] - value;
    return excess > FEASIBILITY ? excess : 0;
  }

  /** Checks afresh, because the running sums drift. */
  private boolean isFeasible() {
    double[] exact = activities(point);
    for (int row = 0; row < exact.length; row++) {
      if (members[row].length > 0 && excess(row, exact[row]) > 0) {
        return false;
      }
    }
    return true;
  }

  private double[] activities(double[] at) {
    double[] sums = new double[block.rows()];
    for (int row = 0; row < sums.length; row++) {
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
        sums[row] += block.value[entry] * at[model.columnOf(entry)];
      }
    }
    return sums;
  }

  /** Returns the integer columns that the rows let move while the others stay where they are. */
  private boolean[] freeColumns() {
    double[] lower = point.clone();
    double[] upper = point.clone();
    for (int j : model.integers) {
      lower[j] = model.lower[j];
      upper[j] = model.upper[j];
    }
    model.tighten(lower, upper);
    boolean[] free = new boolean[point.length];
    for (int j : model.integers) {
      free[j] = lower[j] < upper[j];
    }
    return free;
  }

  private void index(int row, boolean[] free) {
    IntArrayList columns = new IntArrayList();
    DoubleArrayList values = new DoubleArrayList();
    double costs = 0;
    double sizes = 0;
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      int j = model.columnOf(entry);
      if (free[j] && block.value[entry] != 0) {
        int count = rows[j].length;
        rows[j] = Arrays.copyOf(rows[j], count + 1);
        entries[j] = Arrays.copyOf(entries[j], count + 1);
        rows[j][count] = row;
        entries[j][count] = block.value[entry];
        equation[j] = equation[j] < 0 && rowLower[row] == rowUpper[row] ? count : equation[j];
        columns.add(j);
        values.add(block.value[entry]);
        costs += Math.abs(model.cost[j]);
        sizes += Math.abs(block.value[entry]);
      }
    }
    members[row] = columns.toIntArray();
    memberEntries[row] = values.toDoubleArray();
    price[row] = sizes > 0 ? PENALTY * costs / sizes : 0;
  }
}
