package org.coppice.benders.presolve;

import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.presolve.Reduction.Pivot;
import org.coppice.internal.Block;
import org.coppice.internal.ScaledCurve;
import org.coppice.internal.Tolerances;
import org.coppice.model.Relation;
import org.jspecify.annotations.Nullable;

/** Works out a block's {@link Reduction}. Each determined column may leave a row with just one. */
final class Reducer {
  /** Dividing a row by an entry further from 1 would change what its tolerance means. */
  private static final double PIVOT_RANGE = 0x1p10;

  private final Block block;
  private final RandomParts random;

  /** Column j has entries in the rows from {@code columnStart[j]} on. */
  private final int[] columnStart;

  private final int[] columnRows;

  /** By row: how many of its columns are not known to be determined. */
  private final int[] open;

  private final List<Pivot> determined = new ArrayList<>();
  private final BitSet isDetermined = new BitSet();
  private final BitSet followsOutcome = new BitSet();
  private final BitSet onCurve = new BitSet();
  private final BitSet defining = new BitSet();
  private final IntArrayFIFOQueue singletons = new IntArrayFIFOQueue();

  Reducer(Block block, RandomParts random) {
    this.block = block;
    this.random = random;
    for (ScaledCurve curve : block.curves) {
      onCurve.set(curve.value());
      onCurve.set(curve.argument());
    }
    open = new int[block.rows()];
    columnStart = new int[block.columns() + 2];
    columnRows = new int[block.column.length];
    for (int entry = 0; entry < block.column.length; entry++) {
      if (isOwn(entry)) {
        columnStart[block.column[entry] + 2]++;
      }
    }
    for (int j = 0; j < block.columns(); j++) {
      columnStart[j + 2] += columnStart[j + 1];
    }
    for (int row = 0; row < block.rows(); row++) {
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
        if (isOwn(entry)) {
          columnRows[columnStart[block.column[entry] + 1]++] = row;
          open[row]++;
        }
      }
    }
  }

  private boolean isOwn(int entry) {
    return block.column[entry] >= 0 && (block.value[entry] != 0 || random.entries.get(entry));
  }

  /** Returns the reduction that leaves everything in the LP. */
  Reduction none() {
    int[] rows = IntStream.range(0, block.rows()).toArray();
    return new Reduction(
        decided(), new Pivot[0], rows, new Pivot[0], new int[0], new int[0], isConvex());
  }

  Reduction reduce() {
    determineColumns();
    IntArrayList kept = new IntArrayList();
    IntArrayList checked = new IntArrayList();
    IntArrayList free = new IntArrayList();
    List<Pivot> bounds = new ArrayList<>();
    for (int row = 0; row < block.rows(); row++) {
      if (defining.get(row)) {
        continue;
      }
      Pivot pivot = pivot(row);
      if (isFree(row)) {
        free.add(row);
      } else if (pivot != null) {
        bounds.add(pivot);
      } else {
        (open[row] == 0 ? checked : kept).add(row);
      }
    }
    bounds.sort((first, second) -> first.column() - second.column());
    return new Reduction(
        decided(),
        determined.toArray(Pivot[]::new),
        kept.toIntArray(),
        bounds.toArray(Pivot[]::new),
        checked.toIntArray(),
        free.toIntArray(),
        isConvex());
  }

  private int[] decided() {
    int[] decided = new int[block.columns() - determined.size()];
    for (int k = 0; k < decided.length; k++) {
      decided[k] = isDetermined.nextClearBit(k == 0 ? 0 : decided[k - 1] + 1);
    }
    return decided;
  }

  private void determineColumns() {
    for (int row = 0; row < block.rows(); row++) {
      if (open[row] == 1) {
        singletons.enqueue(row);
      }
    }
    BitSet outgoing = new BitSet();
    for (int j : block.outgoing) {
      outgoing.set(j);
    }
    for (int j = 0; j < block.columns(); j++) {
      if (!block.integers.get(j) && (isFixed(j) || (!outgoing.get(j) && isIdle(j)))) {
        determine(new Pivot(j, -1, 1), random.bounds.get(j));
      }
    }
    while (!singletons.isEmpty()) {
      int row = singletons.dequeueInt();
      Pivot pivot = block.relation[row] == Relation.EQUAL ? pivot(row) : null;
      if (pivot != null) {
        defining.set(row);
        determine(pivot, rowFollowsOutcome(row));
      }
    }
  }

  private boolean isFixed(int j) {
    return random.bounds.get(j) ? random.fixed.get(j) : block.lower[j] == block.upper[j];
  }

  private boolean isIdle(int j) {
    return columnStart[j] == columnStart[j + 1]
        && !onCurve.get(j)
        && !random.bounds.get(j)
        && !random.costs.get(j)
        && block.lower[j] <= block.upper[j]
        && Math.abs(Reduction.restingValue(block, j)) <= Tolerances.LOOSE_BOUND;
  }

  private boolean isFree(int row) {
    return !random.rightSides.get(row)
        && block.rowLower(row, 0) == Double.NEGATIVE_INFINITY
        && block.rowUpper(row, 0) == Double.POSITIVE_INFINITY;
  }

  private void determine(Pivot pivot, boolean byOutcome) {
    int j = pivot.column();
    determined.add(pivot);
    isDetermined.set(j);
    followsOutcome.set(j, byOutcome);
    for (int at = columnStart[j]; at < columnStart[j + 1]; at++) {
      if (--open[columnRows[at]] == 1) {
        singletons.enqueue(columnRows[at]);
      }
    }
  }

  /** Returns a row's only decided column, if the row can be solved for it. */
  private @Nullable Pivot pivot(int row) {
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      int j = block.column[entry];
      if (open[row] == 1 && isOwn(entry) && !isDetermined.get(j)) {
        double size = Math.abs(block.value[entry]);
        boolean safe = size <= PIVOT_RANGE && size >= 1 / PIVOT_RANGE;
        return safe && !random.entries.get(entry) && !block.integers.get(j)
            ? new Pivot(j, row, block.value[entry])
            : null;
      }
    }
    return null;
  }

  private boolean rowFollowsOutcome(int row) {
    boolean follows = random.rightSides.get(row);
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      follows |=
          random.entries.get(entry) || (isOwn(entry) && followsOutcome.get(block.column[entry]));
    }
    return follows;
  }

  /** A random number may multiply only what the state alone determines. */
  private boolean isConvex() {
    BitSet multiplied = (BitSet) random.costs.clone();
    for (int e = random.entries.nextSetBit(0); e >= 0; e = random.entries.nextSetBit(e + 1)) {
      if (block.column[e] >= 0) {
        multiplied.set(block.column[e]);
      }
    }
    boolean timesRandom = multiplied.intersects(followsOutcome);
    multiplied.andNot(isDetermined);
    return block.integers.isEmpty() && multiplied.isEmpty() && !timesRandom;
  }
}
