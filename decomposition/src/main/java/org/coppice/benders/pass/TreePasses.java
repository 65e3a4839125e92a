package org.coppice.benders.pass;

import java.util.function.DoublePredicate;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.strategy.Sequencing;

/**
 * Passes that solve every outcome at every state that they follow (Birge, 1985). One that leaves no
 * state out is exact: it ends with a plan for the whole tree, whose cost is an upper bound.
 *
 * @param plans the plans that earlier passes made
 * @param budget the most pairs of node and state that a pass may hold
 * @param suffices whether a plan of some scaled cost ends the solve, so that no more cuts are
 *     needed
 */
public record TreePasses(
    Subproblems subproblems,
    CutStore cuts,
    Precision precision,
    PlanMemory plans,
    Sequencing sequencing,
    long budget,
    int stages,
    DoublePredicate suffices)
    implements Passes {
  /** Runs an exact pass, if that fits the budget. */
  @Override
  public PassResult run(RootSolution root) {
    return run(root, Integer.MAX_VALUE);
  }

  /** Runs a pass that follows at most {@code width} states out of a stage. */
  public PassResult run(RootSolution root, int width) {
    return new TreePass(this, root, width).run();
  }
}
