package org.coppice.benders.strategy;

import java.io.Serializable;

/**
 * Chooses which way an exact pass moves from a stage between the first and the last (Gassmann,
 * 1990). It is asked only when both ways make sense, so every answer leads to convergence.
 */
@FunctionalInterface
public interface Sequencing extends Serializable {
  /** A way to move. */
  enum Direction {
    /** Send this stage's states to the next one. */
    FORWARD,
    /** Send this stage's cuts to the one before. */
    BACKWARD
  }

  /**
   * Returns the next move.
   *
   * @param last the move that led to this stage
   * @param hasNewCuts whether this stage would tell the one before something new
   */
  Direction next(Direction last, boolean hasNewCuts);

  /** Returns the default: keep going until the first or the last stage is reached. */
  static Sequencing fastForwardFastBack() {
    return Defaults.Order.FAST_FORWARD_FAST_BACK;
  }

  /**
   * Returns the rule that goes back only when all later stages are solved for the current states.
   */
  static Sequencing forwardFirst() {
    return (last, hasNewCuts) -> Direction.FORWARD;
  }

  /** Returns the rule that goes forward only when there is no new cut to send back. */
  static Sequencing backwardFirst() {
    return (last, hasNewCuts) -> hasNewCuts ? Direction.BACKWARD : Direction.FORWARD;
  }
}
