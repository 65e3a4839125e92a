package org.coppice.highs;

/** How a run of HiGHS ended. */
public enum ModelStatus {
  OPTIMAL,
  INFEASIBLE,
  UNBOUNDED_OR_INFEASIBLE,
  UNBOUNDED,
  /** Also a search's limit on nodes or on solutions. */
  ITERATION_LIMIT,
  INTERRUPTED,
  UNKNOWN;

  static ModelStatus of(int code) {
    return switch (code) {
      case 7 -> OPTIMAL;
      case 8 -> INFEASIBLE;
      case 9 -> UNBOUNDED_OR_INFEASIBLE;
      case 10 -> UNBOUNDED;
      case 14, 16 -> ITERATION_LIMIT;
      case 17 -> INTERRUPTED;
      default -> UNKNOWN;
    };
  }
}
