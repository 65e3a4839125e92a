package org.coppice.lp;

/** How to solve a linear program. */
public enum LpMethod {
  /** Dual simplex from the current basis. A verdict other than optimal is not double-checked. */
  WARM_SIMPLEX,
  /** Presolve, then dual simplex from scratch. */
  SIMPLEX,
  /** Presolve, then interior point with crossover. */
  INTERIOR_POINT
}
