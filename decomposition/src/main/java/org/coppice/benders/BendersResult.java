package org.coppice.benders;

import org.coppice.solver.Result;

/** The result of nested Benders decomposition, with the policy that it trained. */
public final class BendersResult extends Result {
  private final Policy policy;
  private final long reusedBases;

  BendersResult(Result.Builder source, Policy policy, long reusedBases) {
    super(source);
    this.policy = policy;
    this.reusedBases = reusedBases;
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
    return reusedBases;
  }
}
