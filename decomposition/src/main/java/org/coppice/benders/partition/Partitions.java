package org.coppice.benders.partition;

import com.google.common.base.Equivalence;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import org.coppice.benders.tuning.PartitionTuning;

/**
 * The partitions made lately. One depends only on the components of the state that are multiplied,
 * and these take the same few values again and again. Any thread may ask.
 */
final class Partitions {

  /** The numbers that the cells may take together. */
  private static final long MOST_NUMBERS = 20_000_000;

  /** States that differ only by an LP's rounding share their partition. */
  private static final double GRID = 0x1p20;

  /** Kinds are interned, and too long to compare number by number. */
  private record Key(Equivalence.Wrapper<DoubleArrayList> kind, DoubleArrayList multiplied) {}

  private final Cache<Key, Partition> made =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(MOST_NUMBERS)
          .<Key, Partition>weigher((key, partition) -> partition.size())
          .build();

  /** Returns the partition of a stage at a state. */
  Partition at(RandomRows rows, double[] state) {
    double[] multiplied = rows.multiplied(state);
    for (int p = 0; p < multiplied.length; p++) {
      multiplied[p] = Math.rint(multiplied[p] * GRID) / GRID + 0.0;
    }
    Key key = new Key(Equivalence.identity().wrap(rows.kind), DoubleArrayList.wrap(multiplied));
    Partition partition = made.getIfPresent(key);
    if (partition == null) {
      partition = new Partition(rows, multiplied, PartitionTuning.MOST_CELLS);
      made.put(key, partition);
    }
    return partition;
  }
}
