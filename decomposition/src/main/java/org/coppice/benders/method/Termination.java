package org.coppice.benders.method;

import org.coppice.solver.Diagnosis;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * How a solve ended. Its bounds are the {@link Run}'s.
 *
 * @param pathCosts the scaled costs of fresh paths under the final policy, if it was simulated
 */
public record Termination(Status status, double[] pathCosts, @Nullable Diagnosis diagnosis) {
  /** The level of the confidence interval. */
  public static final double CONFIDENCE = 0.95;

  public static Termination of(Status status) {
    return new Termination(status, new double[0], null);
  }

  public static Termination of(Status status, Diagnosis diagnosis) {
    return new Termination(status, new double[0], diagnosis);
  }
}
