package org.coppice.benders.partition;

import com.google.common.primitives.Doubles;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.partition.Partition.Move;

/**
 * The dual solutions of one stage that were of use lately. With them, most cells need no LP.
 * Several threads may read it while none changes it.
 */
final class DualPool {
  private static final int CAPACITY = 600;

  /** Pairs of a dual and a cell that cost less to try than one LP does. */
  private static final int MOST_TRIED_IN_FULL = 8192;

  private final List<Dual> duals = new ArrayList<>();

  /** Each dual as a function of the state and the shifts together. */
  private final AffineTable table = new AffineTable();

  /** For each random row, its price in each dual. */
  private final double[][] prices;

  /** The duals that were used since the hand last passed them. It replaces the first other one. */
  private final BitSet used = new BitSet();

  private int hand;

  DualPool(int randomRows) {
    prices = new double[randomRows][0];
  }

  Dual get(int position) {
    return duals.get(position);
  }

  void add(Dual dual) {
    int position = duals.size();
    if (position < CAPACITY) {
      duals.add(dual);
    } else {
      position = nextUnused();
      duals.set(position, dual);
    }
    table.set(position, dual.intercept(), Doubles.concat(dual.slope(), dual.prices()));
    for (int row = 0; row < prices.length; row++) {
      if (position == prices[row].length) {
        prices[row] = Arrays.copyOf(prices[row], Math.min(CAPACITY, 2 * position + 4));
      }
      prices[row][position] = dual.prices()[row];
    }
  }

  void markUsed(int[] positions) {
    Arrays.stream(positions).forEach(used::set);
  }

  private int nextUnused() {
    while (used.get(hand)) {
      used.clear(hand);
      hand = (hand + 1) % CAPACITY;
    }
    int position = hand;
    hand = (hand + 1) % CAPACITY;
    return position;
  }

  /**
   * Returns the positions of the duals worth trying in each cell: all of a small pool, and else the
   * best for the likeliest outcome and the two best for each of the main departures from it.
   */
  int[] candidates(Partition partition, double[] state) {
    if (duals.size() * partition.cells.size() <= MOST_TRIED_IN_FULL) {
      return IntStream.range(0, duals.size()).toArray();
    }
    IntLinkedOpenHashSet found = new IntLinkedOpenHashSet();
    AffineTable.Scan scan = new AffineTable.Scan();
    table.evaluate(Doubles.concat(state, partition.usualShifts), 0, scan);
    found.add(scan.best);
    for (Move[] departure : partition.departures) {
      addBest(scan.values, departure, found);
    }
    return found.toIntArray();
  }

  private void addBest(double[] usual, Move[] moves, IntLinkedOpenHashSet found) {
    int size = duals.size();
    double[] values = usual;
    for (int k = 1; k < moves.length; k++) {
      double[] moved = new double[size];
      Shortlist.addMultiple(values, moves[k].shift(), prices[moves[k].row()], moved);
      values = moved;
    }
    double shift = moves[0].shift();
    double[] price = prices[moves[0].row()];
    int first = 0;
    int second = 0;
    double firstValue = Double.NEGATIVE_INFINITY;
    double secondValue = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < size; k++) {
      double value = values[k] + shift * price[k];
      if (value > secondValue) {
        second = value > firstValue ? first : k;
        secondValue = Math.min(value, firstValue);
        first = value > firstValue ? k : first;
        firstValue = Math.max(value, firstValue);
      }
    }
    found.add(first);
    found.add(second);
  }
}
