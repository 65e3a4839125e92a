package org.coppice.benders.pass;

import java.util.function.DoubleSupplier;
import org.coppice.benders.node.Scope;
import org.coppice.benders.tuning.TwoStageTuning;

/**
 * Solves the second stage of a two-stage program a few groups at a time, and stops as soon as they
 * show that the root's decision is not optimal (Blanchot, Clautiaux, Detienne, Froger and Ruiz,
 * 2023). Most trial points are then refuted by a small part of the scenarios.
 */
public final class BatchedPasses implements Passes {

  private final Subproblems subproblems;
  private final DoubleSupplier target;
  private int next;
  private int solvedSinceBound;

  /**
   * Prepares the passes.
   *
   * @param target the highest cost that would close the gap
   */
  public BatchedPasses(Subproblems subproblems, DoubleSupplier target) {
    this.subproblems = subproblems;
    this.target = target;
  }

  @Override
  public PassResult run(RootSolution root) {
    int groups = root.visit().branch.future().groups().length;
    boolean all =
        !root.isBound() || solvedSinceBound >= TwoStageTuning.ROUNDS_BETWEEN_BOUNDS * groups;
    int size = all ? groups : Math.max(TwoStageTuning.SCOUTS, groups / 8);
    double enough = Math.max(0, target.getAsDouble() - root.value());
    SecondStage stage = new SecondStage(subproblems, root, Scope.CUT);
    while (stage.solved() < groups && !(stage.shortfall() > enough)) {
      stage.solve(next + stage.solved(), Math.min(size, groups - stage.solved()));
    }
    next = (next + stage.solved()) % groups;
    solvedSinceBound = stage.solved() == groups ? 0 : solvedSinceBound + stage.solved();
    return stage.finish();
  }
}
