package org.coppice.checker;

import org.coppice.model.Node;

/** An affine function of a state, whose claim has been proved with this intercept. */
sealed interface Cut {
  LowerBound intercept();

  /** Returns the slopes, by position in the state. */
  Sparse slopes();

  /**
   * Is at most the mean, or the risk measure, of the costs of one part of a node's children.
   *
   * @param probability the sum over that part, by which the cut counts in the node's future
   */
  record Optimality(Node node, int part, Interval probability, LowerBound intercept, Sparse slopes)
      implements Cut {}

  /** Is at most zero at every state that a feasible policy hands to a node. */
  record Feasibility(Node node, LowerBound intercept, Sparse slopes) implements Cut {}
}
