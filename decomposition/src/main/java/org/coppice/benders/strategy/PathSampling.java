package org.coppice.benders.strategy;

import java.io.Serializable;
import org.coppice.model.Node;
import org.coppice.model.Outcome;

/**
 * Chooses the outcomes that a sampled forward pass follows. It decides where cuts are made, and so
 * affects speed. It cannot affect a bound: those come from cuts, exact passes and separate paths.
 */
@FunctionalInterface
public interface PathSampling extends Serializable {
  /** The outcomes that can come next on a path. It is valid during one call. */
  interface Successors {
    /** Returns the index of the outcomes' stage. */
    int stage();

    /** Returns each outcome's probability. */
    double[] probabilities();

    /** Returns the node of the outcome at this position, or one with equal data and future. */
    Node node(int position);

    /** Returns the outcome at this position. */
    Outcome outcome(int position);

    /**
     * Returns each outcome's objective at the path's state, the cuts on its future included; NaN
     * where it is infeasible. This solves them all, which about doubles the cost of a pass.
     */
    double[] values();
  }

  /** Returns a weight for each outcome. Each is followed in proportion to its weight. */
  double[] weights(Successors successors);

  /** Returns the default: outcomes are followed by their probabilities. */
  static PathSampling monteCarlo() {
    return Defaults.Sampling.MONTE_CARLO;
  }
}
