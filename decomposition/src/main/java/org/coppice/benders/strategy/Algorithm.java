package org.coppice.benders.strategy;

/** How a solve reached its result. The choice follows from the program's size and structure. */
public enum Algorithm {
  /** Passes of linear programs, which send states down and cuts up. */
  NESTED_BENDERS,
  /** One search of the first stage, with cuts added in its tree. */
  BRANCH_AND_CUT,
  /** Passes of integer programs: stochastic dual dynamic integer programming. */
  SDDIP,
  /** The whole scenario tree as one program. */
  DETERMINISTIC_EQUIVALENT
}
