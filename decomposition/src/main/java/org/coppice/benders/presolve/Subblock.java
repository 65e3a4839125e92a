package org.coppice.benders.presolve;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.primitives.Ints;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.internal.Block;

/**
 * One of the independent parts of a stage, which the manual calls blocks. No row ties its columns
 * to those of another, so at any state it can be solved by itself.
 *
 * @param columns decided columns, ascending. A {@link Separation} adds determined ones.
 * @param rows all rows that have a decided one of them, ascending
 */
public record Subblock(int[] columns, int[] rows) implements Serializable {

  /** Finds the parts of a block, in the order of their first columns. */
  static List<Subblock> of(Block block, Reduction reduction, RandomParts random) {
    int[] places = reduction.places();
    int[] leader = IntStream.range(0, block.columns()).toArray();
    int[] firstColumn = new int[block.rows()];
    Arrays.fill(firstColumn, -1);
    for (int row = 0; row < block.rows(); row++) {
      boolean free = Arrays.binarySearch(reduction.free(), row) >= 0;
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1] && !free; entry++) {
        int j = block.column[entry];
        if (j >= 0 && places[j] >= 0 && (block.value[entry] != 0 || random.entries.get(entry))) {
          firstColumn[row] = firstColumn[row] < 0 ? j : firstColumn[row];
          leader[leaderOf(leader, j)] = leaderOf(leader, firstColumn[row]);
        }
      }
    }
    ListMultimap<Integer, Integer> columns = LinkedListMultimap.create();
    ListMultimap<Integer, Integer> rows = ArrayListMultimap.create();
    for (int j : reduction.decided()) {
      columns.put(leaderOf(leader, j), j);
    }
    for (int row = 0; row < block.rows(); row++) {
      if (firstColumn[row] >= 0) {
        rows.put(leaderOf(leader, firstColumn[row]), row);
      }
    }
    return columns.keySet().stream()
        .map(key -> new Subblock(Ints.toArray(columns.get(key)), Ints.toArray(rows.get(key))))
        .toList();
  }

  private static int leaderOf(int[] leader, int column) {
    int j = column;
    while (leader[j] != j) {
      leader[j] = leader[leader[j]];
      j = leader[j];
    }
    return j;
  }

  /** Returns several parts as one. */
  public static Subblock union(List<Subblock> parts) {
    return new Subblock(
        parts.stream().flatMapToInt(part -> Arrays.stream(part.columns)).sorted().toArray(),
        parts.stream().flatMapToInt(part -> Arrays.stream(part.rows)).sorted().toArray());
  }

  public boolean hasIntegers(Block block) {
    return Arrays.stream(columns).anyMatch(block.integers::get);
  }
}
