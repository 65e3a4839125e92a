package org.coppice.benders.integer;

import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.integer.tree.Referee;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.internal.States;
import org.coppice.support.WorkMeter;

/** Searches the first stage once, and proposes each integer point that the tree meets. */
final class BranchAndCut extends IntegerRoot {

  private final boolean linearRecourse;
  private final WorkShare examining = new WorkShare(IntegerTuning.EXAMINING_SHARE);
  private long examined;

  /** Whether the back end is to enforce the integer columns from now on. */
  private boolean outdone;

  private final FractionalCuts fractional;

  BranchAndCut(Run run, Knowledge knowledge, NodeModel model) {
    super(run, knowledge, model);
    linearRecourse = !States.hasIntegerRecourse(run.program());
    fractional = new FractionalCuts(run, knowledge, this);
  }

  @Override
  public Termination search(Loop loop) {
    model.pose(new double[0]);
    if (!model.isBound()) {
      throw new GiveUp("the relaxation gives no bound");
    }
    Referee referee = new Proposer(loop);
    try {
      if (!tree.start(referee, this::patience)) {
        raiseLower(tree.bound());
        outdone = true;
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

  /** Returns the nodes after which the back end is to take over the integer columns. */
  private long patience() {
    return outdone ? 0 : IntegerTuning.ROOT_PATIENCE + IntegerTuning.PATIENCE_PER_POINT * examined;
  }

  private final class Proposer implements Referee {
    private final Loop loop;
    private final MasterHandover handover;
    private final long start = WorkMeter.read();

    Proposer(Loop loop) {
      this.loop = loop;
      handover = new MasterHandover(run, BranchAndCut.this, point -> examine(loop, point));
    }

    @Override
    public double cutoff() {
      return BranchAndCut.this.cutoff();
    }

    @Override
    public void onNode() {
      checkIn(tree.bound());
      outdone = outdone || handover.outdoesTree(WorkMeter.read() - start - examining.spent());
    }

    @Override
    public boolean separate(double[] primal, int depth, int round) {
      return fractional.separate(primal, depth, round);
    }

    @Override
    public boolean isThorough() {
      return linearRecourse;
    }

    @Override
    public boolean dives(long node) {
      return linearRecourse
          ? node % IntegerTuning.LINEAR_DIVE_INTERVAL == 0 && examining.isDue()
          : (node + 1) % IntegerTuning.INTEGER_DIVE_INTERVAL == 0;
    }

    @Override
    public boolean refine(Candidate candidate) {
      examined++;
      raiseLower(tree.bound());
      double upper = run.bounds().upper();
      int version = knowledge.values.version();
      examining.spend(() -> examine(loop, proposal(candidate)));
      return knowledge.values.version() > version || run.bounds().upper() < upper;
    }
  }
}
