package org.coppice.benders;

import java.util.List;
import org.coppice.benders.cuts.CutPools.TrialStates;
import org.coppice.benders.node.Effort;
import org.coppice.benders.strategy.Algorithm;
import org.coppice.solver.Result;

/** The result of nested Benders decomposition, with the policy that it trained. */
public final class BendersResult extends Result {
  /** Where the cuts were made. A certificate derives them there again. */
  final List<TrialStates> trialStates;

  private final Policy policy;
  private final Effort effort;
  private final Strategy strategy;

  BendersResult(
      Result.Builder source,
      Policy policy,
      Effort effort,
      Strategy strategy,
      List<TrialStates> trialStates) {
    super(source);
    this.trialStates = trialStates;
    this.policy = policy;
    this.effort = effort;
    this.strategy = strategy;
  }

  /**
   * Returns how the result was reached, which varies with integer variables or after rounding
   * errors.
   */
  public Algorithm algorithm() {
    return strategy.method.algorithm;
  }

  /** Returns the method that ended the solve, and why it was chosen. */
  public Strategy strategy() {
    return strategy;
  }

  /** Returns the policy as it stood when the solve ended, for whatever reason. */
  public Policy policy() {
    return policy;
  }

  /** Returns the number of cuts, those of a policy that the solve started from included. */
  public long cuts() {
    return policy.cutCount();
  }

  /** Returns how many node LPs were answered from an earlier basis, without the back end. */
  public long reusedBases() {
    return effort.reusedBases();
  }

  /**
   * Returns how many node LPs were solved, by whatever means. {@link #lpSolves} counts calls to the
   * back end.
   */
  public long nodeSolves() {
    return effort.nodeSolves();
  }
}
