package org.coppice.benders.cuts;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The cuts of one kind for one group, in the order they were found. */
public final class CutList {
  private final List<Cut> cuts = new ArrayList<>(0);
  private final AffineTable table = new AffineTable();

  /** When each cut arrived, counted over the whole store. */
  private final IntArrayList arrivals = new IntArrayList();

  void add(Cut cut, int arrival) {
    table.set(cuts.size(), cut.intercept(), cut.slope());
    cuts.add(cut);
    arrivals.add(arrival);
  }

  public int size() {
    return cuts.size();
  }

  public Cut get(int position) {
    return cuts.get(position);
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
