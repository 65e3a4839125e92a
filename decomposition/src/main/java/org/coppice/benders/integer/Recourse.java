package org.coppice.benders.integer;

import org.coppice.benders.integer.tree.Candidate;

/** Examines the later stages at an integer point of the first. */
interface Recourse {
  /**
   * Adds cuts that the point violates, or offers the true cost of its policy as an upper bound.
   *
   * @return whether the point's part of the tree must be solved again
   */
  boolean examine(Candidate candidate);

  /** Returns after how many nodes a dive for a new point is worth the cost of examining it. */
  int diveInterval();
}
