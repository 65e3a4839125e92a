package org.coppice.benders.partition;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.partition.Partition.Cell;
import org.coppice.benders.partition.Partition.Level;

/**
 * The dual solutions of one stage that were chosen most recently. The best of them for each cell
 * make a cut, so most cells need no LP. Several threads may read it while none changes it.
 */
final class DualPool {
  private final RandomRows rows;
  private final int capacity;
  private final List<Dual> duals = new ArrayList<>();

  /** Each dual as a function of the state and the shifts together. */
  private final AffineTable table = new AffineTable();

  /** For each random row, its price in each dual. */
  private final double[][] prices;

  private long[] lastUse = {};
  private long clock;

  DualPool(RandomRows rows, int capacity) {
    this.rows = rows;
    this.capacity = capacity;
    prices = new double[rows.count()][0];
  }

  boolean isEmpty() {
    return duals.isEmpty();
  }

  Dual get(int position) {
    return duals.get(position);
  }

  void add(Dual dual) {
    int position = duals.size() < capacity ? duals.size() : leastRecent();
    if (position == lastUse.length) {
      int length = Math.min(capacity, 2 * position + 4);
      lastUse = Arrays.copyOf(lastUse, length);
      Arrays.setAll(prices, row -> Arrays.copyOf(prices[row], length));
    }
    if (position == duals.size()) {
      duals.add(dual);
    } else {
      duals.set(position, dual);
    }
    table.set(position, dual.intercept(), Doubles.concat(dual.slope(), dual.prices()));
    for (int row = 0; row < prices.length; row++) {
      prices[row][position] = dual.prices()[row];
    }
    lastUse[position] = ++clock;
  }

  void markUsed(int[] positions) {
    clock++;
    for (int position : positions) {
      lastUse[position] = clock;
    }
  }

  private int leastRecent() {
    int oldest = 0;
    for (int position = 1; position < capacity; position++) {
      oldest = lastUse[position] < lastUse[oldest] ? position : oldest;
    }
    return oldest;
  }

  /** Returns the position of the best dual at a state, for each cell. */
  int[] choose(Partition partition, double[] state) {
    AffineTable.Scan scan = new AffineTable.Scan();
    table.evaluate(Doubles.concat(state, rows.shifts(0, rows.mean, state)), 0, scan);
    Descent descent = new Descent(partition, state);
    descent.values[0] = scan.values;
    descent.visit(partition.all);
    return descent.chosen;
  }

  /** Returns the expectation of the chosen duals, which lies below the stage's expected value. */
  Cut cut(Partition partition, int[] chosen, double[] state) {
    double[] slope = new double[state.length];
    double[] weights = new double[duals.size()];
    double value = 0;
    for (Cell cell : partition.cells) {
      weights[chosen[cell.number]] += cell.probability;
      value +=
          rows.addEffect(get(chosen[cell.number]), partition.mean(cell), cell.probability, slope);
    }
    double size = Math.abs(value);
    for (int position = 0; position < weights.length; position++) {
      if (weights[position] > 0) {
        Dual dual = get(position);
        value += weights[position] * dual.intercept();
        size += weights[position] * Math.abs(dual.intercept());
        for (int k = 0; k < slope.length; k++) {
          slope[k] += weights[position] * dual.slope()[k];
        }
      }
    }
    for (int k = 0; k < slope.length; k++) {
      value += slope[k] * state[k];
    }
    return Cut.safelyBelow(state, value, size, slope, false);
  }

  /** Carries the values of all duals down the partition's tree, one factor at a time. */
  private final class Descent {
    final double[][] values;
    final int[] chosen;

    /** By level and event, how much further than the factor's mean it shifts each row. */
    private final double[][][] moves;

    private final int size = duals.size();

    Descent(Partition partition, double[] state) {
      chosen = new int[partition.cells.size()];
      values = new double[partition.levels.size() + 1][];
      moves = new double[partition.levels.size()][][];
      Arrays.setAll(moves, depth -> movesOf(partition.levels.get(depth), state));
    }

    private double[][] movesOf(Level level, double[] state) {
      int first = level.factor().first();
      double[] mean = Arrays.copyOfRange(rows.mean, first, first + level.factor().size());
      double[] usual = rows.shifts(first, mean, state);
      double[][] byEvent = new double[level.events().size()][];
      for (int event = 0; event < byEvent.length; event++) {
        double[] shifts = rows.shifts(first, level.events().get(event).mean(), state);
        Arrays.setAll(shifts, row -> shifts[row] - usual[row]);
        byEvent[event] = shifts;
      }
      return byEvent;
    }

    void visit(Cell cell) {
      double[] own = values[cell.depth];
      if (cell.parts.isEmpty()) {
        chosen[cell.number] = largest(own, size);
        return;
      }
      if (values[cell.depth + 1] == null) {
        values[cell.depth + 1] = new double[size];
      }
      double[] next = values[cell.depth + 1];
      for (Cell part : cell.parts) {
        double[] from = own;
        double[] move = moves[cell.depth][part.event];
        for (int row = 0; row < move.length; row++) {
          if (move[row] != 0) {
            addMultiple(from, move[row], prices[row], next, size);
            from = next;
          }
        }
        if (from == own) {
          System.arraycopy(own, 0, next, 0, size);
        }
        visit(part);
      }
    }
  }

  private static void addMultiple(
      double[] from, double factor, double[] terms, double[] to, int size) {
    for (int k = 0; k < size; k++) {
      to[k] = from[k] + factor * terms[k];
    }
  }

  private static int largest(double[] values, int size) {
    int best = 0;
    double bestValue = values[0];
    for (int k = 1; k < size; k++) {
      if (values[k] > bestValue) {
        best = k;
        bestValue = values[k];
      }
    }
    return best;
  }
}
