package org.coppice.benders.method;

import java.util.List;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * How a solve ended. Its bounds are the {@link Run}'s.
 *
 * @param interval for the scaled cost of the final policy, if it was simulated
 */
public record Termination(
    Status status, @Nullable ConfidenceInterval interval, @Nullable Diagnosis diagnosis) {
  public static Termination of(Status status) {
    return new Termination(status, null, null);
  }

  public static Termination of(Status status, @Nullable Diagnosis diagnosis) {
    return new Termination(status, null, diagnosis);
  }

  /** Returns an end for a reason that lies in no single node. */
  public static Termination because(Status status, String reason) {
    return of(status).explained(reason);
  }

  /** Returns the end of a solve whose further passes are unlikely to close its gap. */
  public static Termination stalled(String reason) {
    return because(Status.ITERATION_LIMIT, reason);
  }

  /** Returns the same with a reason that lies in no single node. */
  public Termination explained(String reason) {
    return new Termination(status, interval, new Diagnosis(reason, 0, List.of(), List.of(), null));
  }

  /** Returns whether one of the user's limits has ended the solve. */
  public boolean isLimit() {
    return diagnosis == null && (status == Status.TIME_LIMIT || status == Status.ITERATION_LIMIT);
  }
}
