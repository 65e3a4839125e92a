package org.coppice.internal;

import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;
import org.coppice.internal.Risk.Weighting;
import org.coppice.model.RiskMeasure;
import org.jspecify.annotations.Nullable;

/**
 * Asks a risk measure for its weights, and holds a user's measure to its contract.
 *
 * <p>Both solvers rely on one thing: the weights for some costs, less their penalty, never give
 * more than the measure at other costs. That is tried, both ways round, on the costs at hand
 * against the same costs stretched, shrunk, shifted and shuffled. Weights that depend on the size
 * of the costs, as the entropic ones do, pass only together with their penalty.
 */
final class RiskContract {
  /** A breach counts from this share of the costs on: a tenth of the default gap. */
  private static final double TOLERANCE = 1e-7;

  /** Costs shrink in these steps, until any breach would be within the tolerance. */
  private static final double STEP = 32;

  /** Costs beyond this stand for values that are not known yet. */
  private static final double LARGEST_COST = 1e50;

  private final RiskMeasure measure;
  private final double[] probabilities;

  RiskContract(RiskMeasure measure, double[] probabilities) {
    this.measure = measure;
    this.probabilities = probabilities;
  }

  /**
   * Returns the measure's answer, or throws {@link IllegalStateException} if it cannot be right.
   */
  Weighting answer(double[] costs) {
    Weighting answer = tryCosts(costs);
    if (answer == null) {
      throw new IllegalStateException(
          "the risk measure did not return a probability for each outcome, and a finite penalty");
    }
    boolean builtIn =
        measure.getClass().getPackageName().equals(RiskMeasure.class.getPackageName());
    if (!builtIn && size(costs) < LARGEST_COST) {
      crossExamine(costs, answer);
    }
    return answer;
  }

  /** Returns the measure's answer; null if that is no distribution, as after an overflow. */
  @Nullable Weighting tryCosts(double[] costs) {
    double[] weights = measure.reweight(probabilities.clone(), costs.clone()).clone();
    boolean valid = weights.length == costs.length;
    double sum = 0;
    for (double weight : weights) {
      valid &= weight >= 0;
      sum += weight;
    }
    if (!valid || !(Math.abs(sum - 1) < 1e-8)) {
      return null;
    }
    double penalty = measure.penalty(probabilities.clone(), weights.clone());
    return Double.isFinite(penalty) ? new Weighting(weights, penalty) : null;
  }

  private void crossExamine(double[] costs, Weighting answer) {
    int count = costs.length;
    double size = size(costs);
    double[] other = new double[count];
    Weighting certain = tryCosts(other);
    checkState(
        certain == null || Math.abs(certain.penalty()) <= TOLERANCE * (1 + size),
        "the risk measure breaks its contract: the least penalty must be 0");
    compare(costs, answer, Risk.times(costs, 2, 1));
    for (double factor = STEP; factor * size > TOLERANCE * STEP; factor /= STEP) {
      if (factor != 1) {
        compare(costs, answer, Risk.times(costs, factor, 1));
      }
    }
    Arrays.setAll(other, k -> costs[k] + size);
    compare(costs, answer, other);
    Arrays.setAll(other, k -> costs[(k + 1) % count]);
    compare(costs, answer, other);
    Arrays.setAll(other, k -> -costs[k]);
    compare(costs, answer, other);
  }

  private void compare(double[] costs, Weighting answer, double[] otherCosts) {
    Weighting other = tryCosts(otherCosts);
    if (other != null) {
      checkBest(costs, answer, other);
      checkBest(otherCosts, other, answer);
    }
  }

  private static void checkBest(double[] costs, Weighting chosen, Weighting rival) {
    double own = chosen.value(costs);
    double better = rival.value(costs);
    if (better - own > TOLERANCE * (1 + size(costs))) {
      throw new IllegalStateException(
          "the risk measure breaks its contract: its weights value some costs at "
              + own
              + ", but those that it returns for other costs value them at "
              + better
              + ". It must return the weights that are worst for the costs. If it is convex and not"
              + " coherent, implement RiskMeasure.penalty too, or use RiskMeasure.entropic");
    }
  }

  private static double size(double[] costs) {
    double size = 0;
    for (double cost : costs) {
      size = Math.max(size, Math.abs(cost));
    }
    return size;
  }
}
