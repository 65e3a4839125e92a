package org.coppice.solver;

/** Whether one result's claims leave room for another's findings. */
final class Consistency {
  /** How far exact bounds may cross, relative to their size, from the LP tolerances alone. */
  private static final double ROUNDING = 1e-6;

  private Consistency() {}

  static boolean admits(Result claim, Result other) {
    boolean hasPolicy = other.boundKind() == BoundKind.EXACT && Double.isFinite(other.objective());
    if (claim.status() == Status.INFEASIBLE) {
      return !hasPolicy && other.status() != Status.UNBOUNDED;
    }
    int sign = claim.program().sense().sign();
    double bound = sign > 0 ? claim.lowerBound() : -claim.upperBound();
    if (!Double.isFinite(bound)) {
      return true;
    }
    return other.status() != Status.UNBOUNDED
        && (!hasPolicy || Result.relativeGap(sign * other.objective(), bound) <= ROUNDING);
  }
}
