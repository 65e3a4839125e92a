package org.coppice.benders.inner;

import java.util.Arrays;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Future;
import org.coppice.internal.Risk;
import org.coppice.model.Outcome;

/**
 * A future with its outcomes listed one by one. It has one value function, discount included.
 *
 * @param stage that of the outcomes
 * @param dimension that of the state which enters
 * @param probabilities of the children; they add up to the discount factor
 * @param farRisk the risk measure far along a ray, where a penalty no longer counts
 */
record Fork(
    int id,
    Future future,
    int stage,
    int dimension,
    Child[] children,
    double[] probabilities,
    boolean isRiskNeutral,
    Risk risk,
    Risk farRisk) {
  /** In place of the id of a fork, where nothing follows. */
  static final int END = -1;

  /**
   * One outcome of a fork.
   *
   * @param position its place in the branch
   * @param index its place among the future's outcomes, as a path sampling sees them
   * @param next the id of the fork that follows it
   * @param farKind shared by the outcomes of a stage whose LPs are the same far along a ray
   */
  record Child(Branch branch, int position, int index, double probability, int next, int farKind) {
    Outcome outcome() {
      return branch.outcome(position);
    }
  }

  int size() {
    return children.length;
  }

  /** Returns whether any child has a future. */
  boolean leadsOn() {
    return children[children.length - 1].next != END
        || Arrays.stream(children).anyMatch(child -> child.next != END);
  }

  double discount() {
    return Arrays.stream(future.weights()).sum();
  }
}
