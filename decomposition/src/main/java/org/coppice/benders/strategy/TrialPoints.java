package org.coppice.benders.strategy;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;

/**
 * Chooses how many states a pass follows out of each stage. Where a stage has more, they are
 * sampled. A pass that leaves none out is exact, and yields a true upper bound.
 */
@FunctionalInterface
public interface TrialPoints extends Serializable {
  /**
   * Returns the width of the next pass.
   *
   * @param passes the number of passes so far
   * @param previous the width of the last pass. Before the first it is 0, or {@code
   *     Integer.MAX_VALUE} if nodes share so few cuts that sampling cannot help.
   * @param usefulShare the share of the last pass's trial points that gave a new cut
   */
  int width(int passes, int previous, double usefulShare);

  /** Returns whether an exact pass is to be tried before settling for an estimate. */
  default boolean seeksProof() {
    return true;
  }

  /**
   * Returns the default. While cuts come easily, passes have the number of paths that is measured
   * to raise the bound fastest for its work. They widen as cuts dry up. The same holds for any rule
   * while it gives the same answers: it is told the measured number as {@code previous}.
   */
  static TrialPoints automatic() {
    return Defaults.Width.AUTOMATIC;
  }

  /** Returns exact passes from the start, for as long as they fit the budget. */
  static TrialPoints exact() {
    return (passes, previous, usefulShare) -> Integer.MAX_VALUE;
  }

  /** Returns passes of a fixed width, which is stochastic dual dynamic programming. */
  static TrialPoints sampled(int width) {
    checkArgument(width >= 1, "a pass must follow at least one state");
    return new TrialPoints() {
      @Override
      public int width(int passes, int previous, double usefulShare) {
        return width;
      }

      @Override
      public boolean seeksProof() {
        return false;
      }
    };
  }
}
