package org.coppice.benders.partition;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;

/**
 * The partitions made lately. One depends only on the components of the state that are multiplied,
 * and these take the same few values again and again. Any thread may ask.
 */
final class Partitions {
  /** The numbers that the cells' means may take together. */
  private static final long MOST_NUMBERS = 10_000_000;

  /** States that differ only by an LP's rounding share their partition. */
  private static final double GRID = 0x1p20;

  private record Key(int kind, int mostCells, DoubleArrayList multiplied) {}

  private final Cache<Key, Partition> made =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(MOST_NUMBERS)
          .<Key, Partition>weigher(
              (key, partition) ->
                  partition.cells.size() * (20 + partition.mean(partition.cells.get(0)).length))
          .build();

  /** Returns the partition of a stage, whose kind it shares with those of equal signature. */
  Partition at(int kind, RandomRows rows, double[] state, int mostCells) {
    double[] multiplied = rows.multiplied(state);
    for (int p = 0; p < multiplied.length; p++) {
      multiplied[p] = Math.rint(multiplied[p] * GRID) / GRID + 0.0;
    }
    Key key = new Key(kind, mostCells, DoubleArrayList.wrap(multiplied));
    Partition partition = made.getIfPresent(key);
    if (partition == null) {
      partition = new Partition(rows, multiplied, mostCells);
      made.put(key, partition);
    }
    return partition;
  }
}
