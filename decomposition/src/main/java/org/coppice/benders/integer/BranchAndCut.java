package org.coppice.benders.integer;

import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.integer.tree.Referee;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.tuning.IntegerTuning;

/** Searches the first stage once, and proposes each integer point that the tree meets. */
final class BranchAndCut extends IntegerRoot {

  /** After how many nodes a dive for a new point is worth the cost of examining it. */
  private final int diveInterval;

  private long examined;

  BranchAndCut(Run run, Knowledge knowledge, NodeModel model, int diveInterval) {
    super(run, knowledge, model);
    this.diveInterval = diveInterval;
  }

  @Override
  public Termination search(Loop loop) {
    model.pose(new double[0]);
    if (!model.isBound()) {
      throw new GiveUp("the relaxation gives no bound");
    }
    Referee referee = new Proposer(loop);
    try {
      if (!tree.start(
          referee,
          () -> IntegerTuning.ROOT_PATIENCE + IntegerTuning.PATIENCE_PER_POINT * examined)) {
        raiseLower(tree.bound());
        tree.finish(referee, IntegerSeparator.allowance(run) / 4);
      }
    } finally {
      raiseLower(tree.bound());
    }
    if (tree.isUnbounded()) {
      throw new GiveUp("the cuts leave the first stage unbounded");
    }
    if (tree.bound() == Double.POSITIVE_INFINITY) {
      return infeasibility(noPoint());
    }
    return end();
  }

  private final class Proposer implements Referee {
    private final Loop loop;

    Proposer(Loop loop) {
      this.loop = loop;
    }

    @Override
    public double cutoff() {
      return run.bounds().upper() - 0.9 * IntegerSeparator.allowance(run);
    }

    @Override
    public void onNode() {
      checkIn(tree.bound());
    }

    @Override
    public boolean dives(long node) {
      return (node + 1) % diveInterval == 0;
    }

    @Override
    public boolean refine(Candidate candidate) {
      examined++;
      raiseLower(tree.bound());
      double upper = run.bounds().upper();
      return examine(loop, proposal(candidate)).newCuts() > 0 || run.bounds().upper() < upper;
    }
  }
}
