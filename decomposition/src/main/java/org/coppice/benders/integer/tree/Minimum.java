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
  private static final int PATIENCE = 2560;

  /** Before that, ever longer rounds of the search and of annealing take turns. */
  private static final int FIRST_ROUND = 40;

  private static final int GROWTH = 4;
  private static final int MOVES_PER_NODE = 500;

  /** Solves to within an absolute tolerance. */
  public static Minimum of(NodeModel model, TreeSearch search, double tolerance) {
    Best referee = new Best(tolerance);
    boolean complete = search.start(referee, () -> FIRST_ROUND);
    for (int nodes = FIRST_ROUND; !complete && nodes < PATIENCE; nodes *= GROWTH) {
      referee.anneal(model, MOVES_PER_NODE * nodes, search.bound());
      long limit = (long) GROWTH * nodes;
      complete = search.resume(referee, () -> limit);
    }
    if (!complete) {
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

    void anneal(NodeModel model, int moves, double bound) {
      if (best != null && model.future.isEnd()) {
        double[] point = new Annealing(model, best.primal()).improve(moves, cutoff() - bound);
        if (point != null) {
          offer(new Appraiser(model).candidate(point, model.everywhere));
        }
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
