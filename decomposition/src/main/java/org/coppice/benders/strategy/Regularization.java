package org.coppice.benders.strategy;

import java.io.Serializable;
import java.util.Optional;

/**
 * Keeps the first stage of a two-stage program from jumping between far corners about which the
 * cuts know nothing. It confines each trial state to a region. The lower bound still comes from the
 * free first stage, whose proposal is also tried whenever a confined trial has taught nothing.
 */
@FunctionalInterface
public interface Regularization extends Serializable {
  /** A box for the first stage's outgoing state. The variables' own bounds hold as well. */
  record Region(double[] lower, double[] upper) {}

  /** The moment before a trial. Costs are the objective, negated in a maximum. */
  interface Step {
    /** Returns the state that the cuts favour. */
    double[] proposal();

    /** Returns the lower bound on the cost. */
    double bound();

    /** Returns the state of the last trial at which no outcome was infeasible. */
    double[] lastTrial();

    /** Returns what the cuts predicted for the cost of the last trial. */
    double predictedCost();

    /** Returns the last trial's cost, estimated if only some of its outcomes were solved. */
    double observedCost();

    /** Returns a typical size for each component of the state. */
    double[] scale();

    /** Returns where the default would have the trial lie, or nothing to try the proposal. */
    default Optional<Region> suggestion() {
      return inOut().start().next(this);
    }
  }

  /** The regularisation of one solve, which may remember its earlier steps. */
  @FunctionalInterface
  interface Rule {
    /** Returns where the next trial must lie, or nothing to try the proposal. */
    Optional<Region> next(Step step);
  }

  /** Returns a new rule for a solve. */
  Rule start();

  /** Returns the default: the level method where the second stage is large, and else in-out. */
  static Regularization automatic() {
    return Defaults.Steps.AUTOMATIC;
  }

  /**
   * Returns a trust region (Linderoth and Wright, 2003): a box around the cheapest trial so far,
   * which grows while the cuts predict well and shrinks when they do not.
   */
  static Regularization trustRegion() {
    return TrustRegion::new;
  }

  /**
   * Returns the in-out method of Ben-Ameur and Neto (2007): a trial lies three tenths of the way
   * from the last one to the proposal.
   */
  static Regularization inOut() {
    return () ->
        step -> {
          double[] state = step.lastTrial();
          double[] proposal = step.proposal();
          for (int k = 0; k < state.length; k++) {
            state[k] += (proposal[k] - state[k]) * 0.3;
          }
          return Optional.of(new Region(state, state));
        };
  }
}
