package org.coppice.benders.integer;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.function.Supplier;
import org.coppice.benders.integer.race.Race;
import org.coppice.benders.integer.tender.TenderTree;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.method.Engine;
import org.coppice.benders.method.Equivalent;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.Plan;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.lp.LpSolver;

/**
 * Searches the first stage and the tenders once, and proposes each integer point that the tree
 * meets. A pass prices a proposal block by block.
 */
final class BranchOnTenders extends IntegerRoot implements Passes {
  private final Supplier<TenderTree> tenders;

  /** Whether the equivalent could take over, but cannot run beside this search. */
  private final boolean yields;

  private final Stagnation stagnation = new Stagnation(IntegerTuning.IDLE_PRICINGS);

  BranchOnTenders(Run run, Knowledge knowledge, NodeModel model, LpSolver solver) {
    super(run, knowledge, model);
    Engine engine = run.engine();
    yields = Double.isFinite(Equivalent.size(engine.job())) && !Race.suits(engine.job());
    tenders =
        Suppliers.memoize(
            () ->
                new TenderTree(engine.job(), firstStage(), engine.workers(), solver, run.clock()));
  }

  @Override
  public Termination search(Loop loop) {
    TenderTree search = tenders.get();
    if (yields && !search.isFinite()) {
      throw new GiveUp("some block of the second stage cannot be listed");
    }
    Proposer proposer = new Proposer(loop, search);
    RootSolution favourite = anyPoint();
    if (favourite != null) {
      proposer.propose(Arrays.copyOf(favourite.primal(), firstStage().columns()));
    }
    try {
      search.search(proposer);
    } finally {
      raiseLower(search.bound());
    }
    return end();
  }

  @Override
  public PassResult run(RootSolution point) {
    double[] primal = Arrays.copyOf(point.primal(), firstStage().columns());
    double cost = tenders.get().costOf(primal, knowledge.tolerance(run));
    run.bounds().offerUpper(cost, point.primal(), Plan.NONE);
    return PassResult.sampled(point);
  }

  private final class Proposer implements TenderTree.Judge {
    private final Loop loop;
    private final TenderTree search;

    Proposer(Loop loop, TenderTree search) {
      this.loop = loop;
      this.search = search;
    }

    @Override
    public double cutoff() {
      return BranchOnTenders.this.cutoff();
    }

    @Override
    public double tolerance() {
      return knowledge.tolerance(run);
    }

    @Override
    public void propose(double[] primal) {
      examine(loop, proposal(primal));
    }

    @Override
    public void step() {
      checkIn(search.bound());
      if (!search.isFinite() && stagnation.record(run.bounds())) {
        throw new GiveUp("branching on tenders cannot close the gap");
      }
    }
  }
}
