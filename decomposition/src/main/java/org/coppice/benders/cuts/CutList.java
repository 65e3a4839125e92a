package org.coppice.benders.cuts;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cuts of one kind for one group. Dropping a cut moves no other from its position. The pool is
 * the cuts that have not been dropped, and only they are evaluated.
 */
public final class CutList {
  private final List<Cut> cuts = new ArrayList<>(0);

  /** The pool as a table. It doubles the memory, so it is not made until somebody scans it. */
  private volatile @Nullable AffineTable table;

  /** The position of each cut of the pool, ascending. */
  private final IntArrayList pool = new IntArrayList();

  /** When each cut of the pool arrived, counted over the whole store. */
  private final IntArrayList arrivals = new IntArrayList();

  void add(Cut cut, int arrival) {
    AffineTable made = table;
    if (made != null) {
      made.set(pool.size(), cut.intercept(), cut.slope());
    }
    pool.add(cuts.size());
    cuts.add(cut);
    arrivals.add(arrival);
  }

  /** Drops the cuts at these positions, which are ascending, from the pool. */
  void drop(int[] positions) {
    table = null;
    int kept = 0;
    for (int k = 0; k < pool.size(); k++) {
      int position = pool.getInt(k);
      if (Arrays.binarySearch(positions, position) < 0) {
        arrivals.set(kept, arrivals.getInt(k));
        pool.set(kept++, position);
      }
    }
    pool.size(kept);
    arrivals.size(kept);
  }

  /** Puts another cut at the positions of some that were dropped. */
  void replace(int[] positions, Cut cut) {
    Arrays.stream(positions).forEach(position -> cuts.set(position, cut));
  }

  private AffineTable table() {
    AffineTable made = table;
    if (made == null) {
      // Threads that meet here make equal tables, and any of them may stay.
      made = new AffineTable();
      for (int member = 0; member < pool.size(); member++) {
        Cut cut = cuts.get(pool.getInt(member));
        made.set(member, cut.intercept(), cut.slope());
      }
      table = made;
    }
    return made;
  }

  /** Returns the number of cuts ever added. */
  public int size() {
    return cuts.size();
  }

  public Cut get(int position) {
    return cuts.get(position);
  }

  public int poolSize() {
    return pool.size();
  }

  /** Returns the position of one of the pool's cuts, such as the best of a scan. */
  public int positionOf(int member) {
    return pool.getInt(member);
  }

  int arrivalOf(int member) {
    return arrivals.getInt(member);
  }

  /** Returns the largest value of any cut at a state, and leaves the details in {@code scan}. */
  public double valueAt(double[] state, AffineTable.Scan scan) {
    return valueFrom(0, state, scan);
  }

  /** Does the same for the cuts that arrived once the store had reached {@code version}. */
  public double valueSince(int version, double[] state, AffineTable.Scan scan) {
    int found = Arrays.binarySearch(arrivals.elements(), 0, arrivals.size(), version);
    return valueFrom(found >= 0 ? found : -found - 1, state, scan);
  }

  /** A table pays only if it has longer loops than the cuts themselves. */
  private double valueFrom(int member, double[] state, AffineTable.Scan scan) {
    int size = pool.size();
    if (member >= size) {
      scan.best = -1;
      scan.bestValue = Double.NEGATIVE_INFINITY;
      return scan.bestValue;
    }
    if (size >= state.length) {
      table().evaluate(state, member, scan);
      return scan.bestValue;
    }
    scan.values = DoubleArrays.grow(scan.values, size, 0);
    for (int k = member; k < size; k++) {
      scan.values[k] = cuts.get(pool.getInt(k)).quickValueAt(state);
    }
    scan.findBest(member, size);
    return scan.bestValue;
  }
}
