package org.coppice.benders.strategy;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;

/** A further reason to end a solve. The status is then {@code ITERATION_LIMIT}. */
@FunctionalInterface
public interface StoppingRule extends Serializable {
  /** Returns whether to stop after this iteration. */
  boolean shouldStop(Iteration iteration);

  /**
   * Stops once this many passes in a row have improved neither bound by more than a relative gap.
   */
  static StoppingRule stalled(int passes, double gap) {
    checkArgument(passes >= 1, "a stall must last at least one pass");
    checkArgument(gap >= 0, "the gap cannot be negative");
    return new Stall(passes, gap);
  }
}
