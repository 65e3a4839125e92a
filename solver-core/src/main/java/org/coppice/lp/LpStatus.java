package org.coppice.lp;

/** How a solve of a linear program ended. */
public enum LpStatus {
  /** A solution can be read. */
  OPTIMAL,
  /** No point satisfies the constraints. */
  INFEASIBLE,
  /** The objective falls along a ray. The constraints may or may not be satisfiable. */
  UNBOUNDED,
  /** The caller asked to stop. */
  STOPPED,
  /** Every way of solving ended in numerical trouble or at its limit on iterations. */
  FAILED
}
