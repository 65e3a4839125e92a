package org.coppice.benders.cuts;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The cuts of one kind for one group. A cut keeps its position for good. The pool is the cuts that
 * have not been dropped, and only they are evaluated.
 */
public final class CutList {
  private final List<Cut> cuts = new ArrayList<>(0);
  private AffineTable table = new AffineTable();

  /** The position of each cut of the pool, ascending. */
  private final IntArrayList pool = new IntArrayList();

  /** When each cut of the pool arrived, counted over the whole store. */
  private final IntArrayList arrivals = new IntArrayList();

  private int selections;

  void add(Cut cut, int arrival) {
    table.set(pool.size(), cut.intercept(), cut.slope());
    pool.add(cuts.size());
    cuts.add(cut);
    arrivals.add(arrival);
  }

  /** Drops the cuts at these positions, which are ascending, from the pool. */
  void drop(int[] positions) {
    table = new AffineTable();
    int kept = 0;
    for (int k = 0; k < pool.size(); k++) {
      int position = pool.getInt(k);
      if (Arrays.binarySearch(positions, position) < 0) {
        table.set(kept, cuts.get(position).intercept(), cuts.get(position).slope());
        arrivals.set(kept, arrivals.getInt(k));
        pool.set(kept++, position);
      }
    }
    pool.size(kept);
    arrivals.size(kept);
    selections++;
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

  /** Returns how often cuts were dropped, so that a copy of the pool can tell that it is stale. */
  public int selections() {
    return selections;
  }

  int arrivalOf(int member) {
    return arrivals.getInt(member);
  }

  /** Returns the largest value of any cut at a state, and leaves the details in {@code scan}. */
  public double valueAt(double[] state, AffineTable.Scan scan) {
    table.evaluate(state, 0, scan);
    return scan.bestValue;
  }

  /** Does the same for the cuts that arrived once the store had reached {@code version}. */
  public double valueSince(int version, double[] state, AffineTable.Scan scan) {
    int found = Arrays.binarySearch(arrivals.elements(), 0, arrivals.size(), version);
    table.evaluate(state, found >= 0 ? found : -found - 1, scan);
    return scan.bestValue;
  }
}
