package org.coppice.benders.partition;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;

/**
 * Says how finely a pass should work. What the bound gained during the latter half of the passes
 * stands for what it still lacks, and errors well below that are not worth any time.
 */
final class Resolution {
  /** A path may violate cuts by this share of what is lacking, over all its stages. */
  private static final double SLACK = 0.25;

  /** Enough for each of twenty rare events, and the likeliest pairs. */
  private static final int COARSE_CELLS = 64;

  /** Enough for every pair of twenty rare events. */
  private static final int FINE_CELLS = 256;

  private final double gap;
  private final DoubleArrayList bounds = new DoubleArrayList();
  private double gained;
  private double wanted;

  /** Starts for a solve that may end at this relative gap. */
  Resolution(double gap) {
    this.gap = gap;
  }

  /** Notes the lower bound before a pass. */
  void note(double bound) {
    if (Double.isFinite(bound)) {
      bounds.add(bound);
      gained = bound - bounds.getDouble((bounds.size() - 1) / 2);
      wanted = gap * Math.abs(bound);
    }
  }

  /** Returns by how much a path may violate cuts in all. */
  double slack() {
    return SLACK * Math.max(wanted, gained);
  }

  /** Returns into how many cells a stage's outcomes should be divided. */
  int cells() {
    return gained > 2 * wanted ? COARSE_CELLS : FINE_CELLS;
  }
}
