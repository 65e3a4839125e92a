package org.coppice.benders.pass;

import org.coppice.solver.Diagnosis;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * How a search ended.
 *
 * @param pathCosts the scaled costs of fresh paths under the final policy, if it was simulated
 */
public record Verdict(
    Status status,
    Bounds bounds,
    double[] pathCosts,
    @Nullable Diagnosis diagnosis,
    int iterations,
    long lpSolves,
    long reusedBases) {
  /** The level of the confidence interval. */
  public static final double CONFIDENCE = 0.95;

  Verdict withStatus(Status other) {
    return new Verdict(other, bounds, pathCosts, diagnosis, iterations, lpSolves, reusedBases);
  }
}
