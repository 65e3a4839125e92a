package org.coppice.benders.strategy;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;
import java.util.List;
import java.util.Random;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Variable;
import org.coppice.sampling.Step;
import org.coppice.support.Weights;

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

    /** Returns the number of this pass, from 1, which its {@link Iteration} will have too. */
    default int pass() {
      return 1;
    }

    /** Returns which of the pass's paths this is, from 0. */
    default int path() {
      return 0;
    }

    /** Returns how many paths the pass has started with. */
    default int pathCount() {
      return 1;
    }

    /**
     * Returns what has happened on this path, from stage 0 on. It is empty in a proof by hulls, on
     * a cycle and on partitions, where one question serves several paths.
     */
    default List<Step> history() {
      return List.of();
    }

    /** Returns the state in which the path enters the stage, in the program's units. */
    default double[] state() {
      return new double[0];
    }

    /** Returns the variables of {@link #state}, in its order. */
    default List<Variable> stateVariables() {
      return List.of();
    }

    /** Returns a generator for this step of this path, which follows from the solve's seed. */
    default Random random() {
      return new Random(stage());
    }

    /**
     * Returns a generator that starts with the same numbers for all paths of this pass at this
     * stage, so that they can share out strata.
     */
    default Random sharedRandom() {
      return new Random(stage());
    }

    /** Returns the position at which the probabilities, added up in order, pass a share of 1. */
    default int positionAt(double share) {
      checkArgument(share >= 0 && share <= 1, "a share must be from 0 to 1, not %s", share);
      return Weights.positionAt(probabilities(), share);
    }
  }

  /** A rule that names the one outcome to follow. */
  @FunctionalInterface
  interface Picker extends Serializable {
    /** Returns the outcome's position. */
    int pick(Successors successors);
  }

  /** Returns a weight for each outcome. Each is followed in proportion to its weight. */
  double[] weights(Successors successors);

  /** Returns the default: outcomes are followed by their probabilities. */
  static PathSampling monteCarlo() {
    return Defaults.Sampling.MONTE_CARLO;
  }

  /** Returns the sampling that follows the outcomes that a rule picks. */
  static PathSampling picking(Picker picker) {
    return successors -> {
      double[] weights = new double[successors.probabilities().length];
      int position = picker.pick(successors);
      checkArgument(
          position >= 0 && position < weights.length,
          "the path sampling picked position %s, but stage %s has the outcomes 0 to %s",
          position,
          successors.stage(),
          weights.length - 1);
      weights[position] = 1;
      return weights;
    };
  }
}
