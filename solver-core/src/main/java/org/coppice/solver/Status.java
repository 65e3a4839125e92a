package org.coppice.solver;

/** How a solve ended. */
public enum Status {
  /** Two true bounds met: {@code (upper - lower) / (|lower| + 0.1) <= gap}. */
  OPTIMAL,
  /** No policy satisfies the constraints in every scenario. */
  INFEASIBLE,
  /** There are feasible policies, and their values have no limit. */
  UNBOUNDED,
  /**
   * The policy is within the statistical gap of the proved bound, by a confidence interval or by a
   * true bound. This is no proof of optimality.
   */
  CONVERGED,
  /** The time ran out. */
  TIME_LIMIT,
  /**
   * The iteration limit or a stopping rule ended the solve, or a stall that its diagnosis names.
   */
  ITERATION_LIMIT,
  /** The solve was cancelled, or its thread was interrupted. */
  INTERRUPTED,
  /** An LP could not be solved, or rounding errors kept the bounds apart. */
  NUMERICAL_FAILURE
}
