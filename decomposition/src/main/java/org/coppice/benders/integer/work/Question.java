package org.coppice.benders.integer.work;

import java.io.Serializable;
import java.util.List;
import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.node.Evaluation;
import org.coppice.lp.LpStatus;

/** Something that can be asked of every outcome at a site. */
public interface Question extends Serializable {
  /** Answers for the outcome that is loaded in a workspace. */
  Evaluation ask(Workspace space, Site site);

  /** Returns a cut through a value, or no bound if that is minus infinity. */
  static Evaluation cut(double value, double[] slope) {
    return value > Double.NEGATIVE_INFINITY
        ? Evaluation.ofCut(value, slope, 0)
        : Evaluation.unknown(slope.length);
  }

  /** Returns what a search has proved and found. Without a point, the cost is infinite. */
  static Evaluation decided(Minimum minimum, Evaluation.Exit... exits) {
    if (minimum.isInfeasible()) {
      return Evaluation.infeasible(0, new double[0]);
    }
    boolean isBound = Double.isFinite(minimum.bound());
    Candidate best = minimum.best();
    double cost = best == null ? Double.POSITIVE_INFINITY : best.cost();
    return new Evaluation(
        LpStatus.OPTIMAL,
        0,
        isBound ? minimum.bound() : 0,
        new double[0],
        cost,
        isBound,
        false,
        exits,
        List.of());
  }

  /** Returns whether the answer takes one LP, and no search. */
  default boolean isLinear() {
    return false;
  }
}
