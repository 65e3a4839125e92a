package org.coppice.solver;

/** What stands behind the bound on the policy's side: the upper one when minimising. */
public enum BoundKind {
  /** Every scenario was evaluated. */
  EXACT,
  /** It is the end of a confidence interval. The other bound is still a true one. */
  STATISTICAL
}
