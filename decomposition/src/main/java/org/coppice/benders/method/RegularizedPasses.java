package org.coppice.benders.method;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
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

  /** Says what the default would do. */
  private final Regularization.Rule suggestions;

  private final Master master;
  private final StateUnits units;

  /** Whether the first trial is worth staying near, even if some outcome is infeasible there. */
  private final boolean goodStart;

  private @Nullable PassResult last;
  private double[] lastProposal = {};

  /** The answer with which the rule has just turned a suggestion down. */
  private final List<Optional<Regularization.Region>> pending = new ArrayList<>();

  RegularizedPasses(
      Passes inner, Regularization.Rule rule, Master master, StateUnits units, boolean goodStart) {
    this.goodStart = goodStart;
    suggestions = (goodStart ? Regularization.trustRegion() : Regularization.inOut()).start();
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

  /**
   * Suggests a trial state to the rule, and returns whether the rule takes it.
   *
   * @param state gives that state, or null for the proposal, if the rule asks
   */
  boolean accepts(RootSolution proposal, PassResult before, Supplier<double @Nullable []> state) {
    List<Optional<Regularization.Region>> made = new ArrayList<>();
    Regularization.Rule suggesting =
        unused -> {
          if (made.isEmpty()) {
            made.add(
                Optional.ofNullable(state.get())
                    .map(units::unscale)
                    .map(at -> new Regularization.Region(at, at)));
          }
          return made.get(0);
        };
    Optional<Regularization.Region> answer =
        rule.next(new Moment(proposal, before, units, suggesting));
    if (!made.contains(answer)) {
      pending.add(answer);
    }
    return pending.isEmpty();
  }

  private @Nullable RootSolution confine(RootSolution proposal) {
    if (!proposal.isBound() && !goodStart) {
      return null;
    }
    // A proposal that survived the last cuts is likely optimal, and small steps would not reach it.
    boolean repeated = StateKeys.same(proposal.state(), lastProposal);
    lastProposal = proposal.state();
    Regularization.Region region =
        !pending.isEmpty()
            ? pending.remove(0).orElse(null)
            : last == null || repeated
                ? null
                : rule.next(new Moment(proposal, last, units, suggestions)).orElse(null);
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

  private record Moment(
      RootSolution free, PassResult last, StateUnits units, Regularization.Rule suggestions)
      implements Regularization.Step {
    @Override
    public Optional<Regularization.Region> suggestion() {
      return suggestions.next(this);
    }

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
