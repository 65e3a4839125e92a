package org.coppice.benders.inner;

import java.io.Serializable;
import org.coppice.lp.LpStatus;
import org.jspecify.annotations.Nullable;

/**
 * Asks for some children of a fork to be solved at some states. The answer depends on nothing but
 * the approximations, so not on who gives it.
 */
record Probe(int fork, int[] children, double[][] states, Kind kind, Tolerances tolerances)
    implements Serializable {
  /** Which LPs to solve. */
  enum Kind {
    BELOW,
    ABOVE,
    BOTH,
    /** Both, and the cuts that each value below rests on are named. */
    EXPLAINED,
    /** The states are directions. */
    ALONG_RAY;

    boolean below() {
      return this != ABOVE && this != ALONG_RAY;
    }
  }

  /** By how much a solution may violate a cut, and what a vertex that is left out may gain. */
  record Tolerances(double cut, double vertex) implements Serializable {}

  /**
   * A child's LP with cuts.
   *
   * @param value if it is infeasible, by how much
   * @param isBound whether the value is a true lower bound
   * @param cuts positions among the optimality cuts of the next fork's only group
   * @param shares how much the value rises with each of those cuts
   */
  record Below(
      LpStatus status,
      double value,
      double size,
      double[] slope,
      boolean isBound,
      double[] exit,
      int[] cuts,
      double[] shares)
      implements Serializable {
    boolean isFeasible() {
      return status == LpStatus.OPTIMAL;
    }
  }

  /**
   * What was found at one state, by child. What was not asked for is empty.
   *
   * @param above null where the next hull is out of reach
   */
  record Finding(Below[] below, InnerLp.@Nullable Move[] above) implements Serializable {}

  record Answer(Finding[] findings, long lpSolves) implements Serializable {}
}
