package org.coppice.cli.command;

import org.coppice.solver.Status;

/** What the process returns. */
public final class ExitCode {
  public static final int SUCCESS = 0;
  public static final int FAILURE = 1;
  public static final int BAD_INPUT = 2;
  public static final int NO_OPTIMUM = 3;
  public static final int STOPPED = 4;

  private ExitCode() {}

  /** Returns the code for the way a solve ended. */
  public static int of(Status status) {
    return switch (status) {
      case OPTIMAL, CONVERGED -> SUCCESS;
      case NUMERICAL_FAILURE -> FAILURE;
      case INFEASIBLE, UNBOUNDED -> NO_OPTIMUM;
      case TIME_LIMIT, ITERATION_LIMIT, INTERRUPTED -> STOPPED;
    };
  }
}
