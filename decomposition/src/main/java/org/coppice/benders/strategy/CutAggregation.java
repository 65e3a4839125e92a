package org.coppice.benders.strategy;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;

/**
 * Chooses into how many groups the outcomes that follow a node are split. Each group has its own
 * cuts: more groups learn more from a pass, and make larger LPs. Under a risk measure other than
 * the expectation there is always one group, because the weights change from state to state.
 */
@FunctionalInterface
public interface CutAggregation extends Serializable {
  /** Returns the most groups wanted for the outcomes that follow a node of this stage. */
  int groups(int stage, int outcomes);

  /**
   * Returns the default: one group for each outcome, up to 32. On a tree too large to enumerate
   * there are at most four, and a single one after a node with few rows or many successors. The
   * same holds for any rule that answers as this one does: 32, however few the outcomes.
   */
  static CutAggregation automatic() {
    return Defaults.Aggregation.AUTOMATIC;
  }

  /** Returns the single-cut method of Van Slyke and Wets (1969). */
  static CutAggregation single() {
    return groups(1);
  }

  /** Returns the multi-cut method of Birge and Louveaux (1988). */
  static CutAggregation multi() {
    return (stage, outcomes) -> outcomes;
  }

  /** Returns at most this many groups everywhere. */
  static CutAggregation groups(int count) {
    checkArgument(count >= 1, "there must be at least one group of cuts");
    return (stage, outcomes) -> Math.min(count, outcomes);
  }
}
