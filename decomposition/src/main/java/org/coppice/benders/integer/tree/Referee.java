package org.coppice.benders.integer.tree;

/** Tells a {@link TreeSearch} what its integer points are worth. */
public interface Referee {
  /** Returns the bound from which a part of the tree is of no interest. */
  double cutoff();

  /** Hears that a node of the tree is about to be solved. */
  default void onNode() {}

  /**
   * Examines a part's best point, which is fractional.
   *
   * @param round how often this has added cuts in the part
   * @return true if that added cuts, so that the part must be solved again
   */
  default boolean separate(double[] primal, int depth, int round) {
    return false;
  }

  /** Returns whether fractional points are worth separating, and branchings trying out. */
  default boolean isThorough() {
    return false;
  }

  /** Hears of an integer point. */
  default void offer(Candidate candidate) {}

  /**
   * Examines the best point of a part of the tree.
   *
   * @return true if that added cuts, so that the part must be solved again
   */
  default boolean refine(Candidate candidate) {
    return false;
  }

  /** Returns whether to dive from the node with this number, instead of taking the best bound. */
  default boolean dives(long node) {
    return true;
  }
}
