package org.coppice.benders.partition;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import org.coppice.benders.tuning.PartitionTuning;

/**
 * Says by how much the paths of a pass may violate cuts. What the bound gained during the latter
 * half of the passes stands for what it still lacks, and errors well below that are not worth any
 * time.
 */
final class Slack {

  private final double gap;
  private final DoubleArrayList bounds = new DoubleArrayList();
  private double lacking;

  /** Starts for a solve that may end at this relative gap. */
  Slack(double gap) {
    this.gap = gap;
  }

  /** Notes the lower bound before a pass. */
  void note(double bound) {
    if (Double.isFinite(bound)) {
      bounds.add(bound);
      double gained = bound - bounds.getDouble((bounds.size() - 1) / 2);
      lacking = Math.max(gap * Math.abs(bound), gained);
    }
  }

  /** Returns the violation that is allowed over all the stages of a path. */
  double perPath() {
    return PartitionTuning.SLACK * lacking;
  }
}
