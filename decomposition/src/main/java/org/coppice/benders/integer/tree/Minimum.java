package org.coppice.benders.integer.tree;

import org.jspecify.annotations.Nullable;

/**
 * The answer to the problem that a node's model poses.
 *
 * @param bound the least that the optimum can be: infinity if there is no point, and minus infinity
 *     if nothing limits it
 * @param best the best point found
 */
public record Minimum(double bound, @Nullable Candidate best) {
  /** The LPs after which the back end's presolve, cuts and heuristics are worth their start-up. */
  private static final int PATIENCE = 2000;

  /** Solves to within an absolute tolerance. */
  public static Minimum of(NodeModel model, TreeSearch search, double tolerance) {
    Best referee = new Best(tolerance);
    if (!search.start(referee, () -> PATIENCE)) {
      search.finish(referee, tolerance);
    }
    return referee.answer(model, search);
  }

  /** Searches only briefly, so the bound may stay far below the best point. */
  public static Minimum roughly(NodeModel model, TreeSearch search, double tolerance) {
    Best referee = new Best(tolerance);
    search.start(referee, () -> PATIENCE);
    return referee.answer(model, search);
  }

  public boolean isInfeasible() {
    return bound == Double.POSITIVE_INFINITY;
  }

  private static final class Best implements Referee {
    private final double tolerance;
    private @Nullable Candidate best;
    private double value = Double.POSITIVE_INFINITY;

    Best(double tolerance) {
      this.tolerance = tolerance;
    }

    @Override
    public double cutoff() {
      return best == null ? value : value - tolerance - 1e-12 * Math.abs(value);
    }

    @Override
    public void offer(Candidate candidate) {
      if (candidate.value() < value) {
        best = candidate;
        value = candidate.value();
      }
    }

    Minimum answer(NodeModel model, TreeSearch search) {
      double bound = Math.min(search.bound(), value);
      return new Minimum(
          model.isBound() || bound == Double.POSITIVE_INFINITY ? bound : Double.NEGATIVE_INFINITY,
          search.isUnbounded() ? null : best);
    }
  }
}
