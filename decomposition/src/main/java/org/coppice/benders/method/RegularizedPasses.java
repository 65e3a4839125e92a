package org.coppice.benders.method;

import org.coppice.benders.cuts.StateUnits;
import org.coppice.benders.node.Neighbourhood;
import org.coppice.benders.node.StateKeys;
import org.coppice.benders.pass.Master;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.strategy.Regularization;
import org.jspecify.annotations.Nullable;

/** Runs other passes from a first-stage decision that a {@link Regularization} has confined. */
final class RegularizedPasses implements Passes {
  private final Passes inner;
  private final Regularization.Rule rule;
  private final Master master;
  private final StateUnits units;

  /** Whether the first trial is worth staying near, even if some outcome is infeasible there. */
  private final boolean goodStart;

  private @Nullable PassResult last;
  private double[] lastProposal = {};

  RegularizedPasses(
      Passes inner, Regularization.Rule rule, Master master, StateUnits units, boolean goodStart) {
    this.goodStart = goodStart;
    this.inner = inner;
    this.rule = rule;
    this.master = master;
    this.units = units;
  }

  @Override
  public PassResult run(RootSolution proposal) {
    RootSolution confined = confine(proposal);
    PassResult pass = inner.run(confined != null ? confined : proposal);
    if (confined != null) {
      pass.markInconclusive();
    }
    // A trial at which a child was infeasible is no place to stay near.
    last =
        pass.newCuts() == 0 ? null : pass.isFeasible() || (goodStart && last == null) ? pass : last;
    return pass;
  }

  private @Nullable RootSolution confine(RootSolution proposal) {
    if (!proposal.isBound() && !goodStart) {
      return null;
    }
    // A proposal that survived the last cuts is likely optimal, and small steps would not reach it.
    boolean repeated = StateKeys.same(proposal.state(), lastProposal);
    lastProposal = proposal.state();
    Regularization.Region region =
        last == null || repeated ? null : rule.next(new Moment(proposal, last, units)).orElse(null);
    if (region == null) {
      return null;
    }
    Neighbourhood limits =
        new Neighbourhood(units.scale(region.lower()), units.scale(region.upper()));
    if (goodStart) {
      return master.solveNear(limits, proposal);
    }
    RootSolution near = master.solve(limits);
    return near.isFeasible() ? near : null;
  }

  private record Moment(RootSolution free, PassResult last, StateUnits units)
      implements Regularization.Step {
    @Override
    public double[] proposal() {
      return units.unscale(free.state());
    }

    @Override
    public double bound() {
      return free.value() / Math.abs(units.costUnit());
    }

    @Override
    public double[] lastTrial() {
      return units.unscale(last.root().state());
    }

    @Override
    public double predictedCost() {
      return last.root().value() / Math.abs(units.costUnit());
    }

    @Override
    public double observedCost() {
      return Double.isNaN(last.estimate())
          ? Double.POSITIVE_INFINITY
          : last.estimate() / Math.abs(units.costUnit());
    }

    @Override
    public double[] scale() {
      return units.stateUnits();
    }
  }
}
