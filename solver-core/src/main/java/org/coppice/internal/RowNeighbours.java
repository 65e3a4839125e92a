package org.coppice.internal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.PriorityQueue;
import org.coppice.lp.LinearProgram;

/**
 * Finds the rows of an LP that are nearest to one. A column links its rows, and the more it has,
 * the longer the link: a capacity that every hour uses does not make the hours neighbours.
 */
final class RowNeighbours {
  private record Reached(long distance, int row) {}

  private final LinearProgram lp;
  private final IntArrayList[] rowsOf;

  RowNeighbours(LinearProgram lp) {
    this.lp = lp;
    rowsOf = new IntArrayList[lp.columnCount()];
    Arrays.setAll(rowsOf, column -> new IntArrayList());
    for (int row = 0; row < lp.rowCount(); row++) {
      for (int entry = lp.rowStart(row); entry < lp.rowStart(row + 1); entry++) {
        rowsOf[lp.entryColumn(entry)].add(row);
      }
    }
  }

  /** Returns up to so many rows, by Dijkstra's algorithm. */
  BitSet around(int start, int count) {
    PriorityQueue<Reached> open =
        new PriorityQueue<>(
            Comparator.comparingLong(Reached::distance).thenComparingInt(Reached::row));
    open.add(new Reached(0, start));
    BitSet rows = new BitSet();
    BitSet columns = new BitSet();
    for (int found = 0; found < count && !open.isEmpty(); ) {
      Reached next = open.remove();
      if (rows.get(next.row)) {
        continue;
      }
      rows.set(next.row);
      found++;
      for (int entry = lp.rowStart(next.row); entry < lp.rowStart(next.row + 1); entry++) {
        int column = lp.entryColumn(entry);
        if (!columns.get(column)) {
          columns.set(column);
          long distance = next.distance + rowsOf[column].size();
          rowsOf[column].forEach(row -> open.add(new Reached(distance, row)));
        }
      }
    }
    return rows;
  }
}
