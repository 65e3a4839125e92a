package org.coppice.benders.integer.tree;

import org.coppice.benders.tuning.IntegerTuning;
import org.jspecify.annotations.Nullable;

/**
 * The answer to the problem that a node's model poses.
 *
 * @param bound the least that the optimum can be: infinity if there is no point, and minus infinity
 *     if nothing limits it
 * @param best the best point found
 */
public record Minimum(double bound, @Nullable Candidate best) {

  /** Solves to within an absolute tolerance. */
  public static Minimum of(NodeModel model, TreeSearch search, double tolerance) {
    return search(model, search, new Best(tolerance, Double.POSITIVE_INFINITY), Long.MAX_VALUE);
  }

  /** Does the same, but finds only points below a value, which the bound then does not exceed. */
  public static Minimum below(NodeModel model, double toBeat, double tolerance) {
    return search(model, new TreeSearch(model), new Best(tolerance, toBeat), Long.MAX_VALUE);
  }

  /** Searches for a number of LPs only, so the bound may stay far below the best point. */
  public static Minimum roughly(NodeModel model, TreeSearch search, double tolerance, long lps) {
    return search(model, search, new Best(tolerance, Double.POSITIVE_INFINITY), lps);
  }

  private static Minimum search(NodeModel model, TreeSearch search, Best referee, long most) {
    int size = model.cost.length + model.block.rows() + 1;
    long patience =
        Math.min(
            most, Math.max(IntegerTuning.NODE_PATIENCE, IntegerTuning.SMALL_NODE_PATIENCE / size));
    boolean complete = search.start(referee, () -> Math.min(patience, IntegerTuning.FIRST_ROUND));
    double tried = referee.best == null ? referee.value : Double.POSITIVE_INFINITY;
    for (long spent = IntegerTuning.FIRST_ROUND; !complete && spent < patience; spent *= 2) {
      Reduction reduction = referee.value < tried ? Reduction.of(model, referee.value) : null;
      tried = referee.value;
      if (reduction != null) {
        // Whatever beats the best point so far lies in the reduced problem.
        Minimum rest =
            search(
                reduction.model,
                new TreeSearch(reduction.model),
                new Best(referee.tolerance, referee.value),
                most == Long.MAX_VALUE ? most : most - spent);
        if (rest.best != null) {
          referee.offer(reduction.expand(rest.best));
        }
        double bound = Math.max(search.bound(), rest.bound);
        return new Minimum(Math.min(bound, referee.value), referee.best);
      }
      long limit = Math.min(patience, 2 * spent);
      complete = search.resume(referee, () -> limit);
    }
    if (!complete && most == Long.MAX_VALUE) {
      search.finish(referee, referee.tolerance);
    }
    return referee.answer(model, search);
  }

  public boolean isInfeasible() {
    return bound == Double.POSITIVE_INFINITY;
  }

  private static final class Best implements Referee {
    private final double tolerance;
    private @Nullable Candidate best;
    private double value;

    Best(double tolerance, double toBeat) {
      value = toBeat;
      this.tolerance = tolerance;
    }

    @Override
    public double cutoff() {
      return Double.isFinite(value) ? value - tolerance - 1e-12 * Math.abs(value) : value;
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
