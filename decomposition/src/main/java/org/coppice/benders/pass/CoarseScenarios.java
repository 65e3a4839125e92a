package org.coppice.benders.pass;

import java.util.function.DoubleSupplier;
import org.coppice.benders.layout.Future;
import org.coppice.benders.node.Scope;
import org.coppice.benders.tuning.TwoStageTuning;

/** Passes on cells of a two-stage program. The coarsest is close to the mean-value program. */
public final class CoarseScenarios implements AggregatedPasses.Coarse {

  private final Subproblems subproblems;
  private final Future future;
  private final DoubleSupplier lowerBound;
  private int next;
  private double bestCost = Double.POSITIVE_INFINITY;

  public CoarseScenarios(Subproblems subproblems, Future future, DoubleSupplier lowerBound) {
    this.subproblems = subproblems;
    this.future = future;
    this.lowerBound = lowerBound;
  }

  @Override
  public int firstCell() {
    return future.longestBranch();
  }

  @Override
  public int refinement() {
    return TwoStageTuning.REFINEMENT;
  }

  @Override
  public long exactSolves() {
    return future.outcomes();
  }

  @Override
  public PassResult run(RootSolution root, Scope cells) {
    SecondStage stage = new SecondStage(subproblems, root, cells);
    int groups = future.groups().length;
    // An infeasible cell is searched outcome by outcome, so a few groups go ahead to find out.
    stage.solve(next, Math.min(TwoStageTuning.SCOUTS, groups));
    if (stage.isFeasible()) {
      stage.solve(next + stage.solved(), groups - stage.solved());
    }
    next = (next + TwoStageTuning.SCOUTS) % groups;
    return stage.finish();
  }

  @Override
  public boolean hasStoppedPaying(PassResult pass) {
    bestCost = pass.estimate() < bestCost ? pass.estimate() : bestCost;
    double lower = lowerBound.getAsDouble();
    return bestCost - lower
        < TwoStageTuning.COARSE_GAP * Math.min(Math.abs(lower), Math.abs(bestCost));
  }

  @Override
  public void startPartition() {
    bestCost = Double.POSITIVE_INFINITY;
  }
}
