package org.coppice.internal;

import java.util.Arrays;
import org.coppice.model.RiskMeasure;

/**
 * A risk measure as a solver applies it: to scaled costs, and to probabilities that need not add up
 * to exactly 1. The measure itself sees the program's units, because its penalty has them too.
 */
public final class Risk {
  /** The steps by which costs are stretched until a penalty no longer counts, and how far. */
  private static final double STRETCH = 256;

  private static final double MOST_STRETCH = 0x1p128;

  private final RiskMeasure measure;
  private final double unit;
  private final boolean homogeneous;

  /**
   * An affine function of the costs that equals the measure at the given ones, and nowhere exceeds
   * it.
   *
   * @param weights have the same sum as the probabilities
   */
  public record Weighting(double[] weights, double penalty) {
    /** Returns the function's value at finite costs. */
    public double value(double[] costs) {
      double value = 0;
      for (int k = 0; k < costs.length; k++) {
        value += weights[k] * costs[k];
      }
      return value - penalty;
    }
  }

  private Risk(RiskMeasure measure, double unit, boolean homogeneous) {
    this.measure = measure;
    this.unit = unit;
    this.homogeneous = homogeneous;
  }

  /** Returns a measure for the costs of a scaled program. */
  public static Risk of(ScaledProgram scaled, RiskMeasure measure) {
    return new Risk(
        measure, Math.abs(scaled.scaling().cost()), scaled.form() != ScaledProgram.Form.ORIGINAL);
  }

  /**
   * Returns whether a measure is known never to rise when costs are replaced by their means, over
   * all outcomes or over some. Ours do not unless they see the outcomes, but a user's may put its
   * weights anywhere.
   */
  public static boolean favorsMeans(RiskMeasure measure) {
    return ignoresOrder(measure);
  }

  /**
   * Returns whether a measure is known to depend on the distribution of the costs alone. Any other
   * must be given all of a node's outcomes, in the program's order.
   */
  public static boolean ignoresOrder(RiskMeasure measure) {
    return measure.getClass().getPackage().equals(RiskMeasure.class.getPackage())
        && !measure.getClass().isSynthetic()
        && !(measure instanceof RiskMeasure.OfOutcomes);
  }

  /** Returns the weights and the penalty that give the measure of these costs. */
  public Weighting weigh(double[] probabilities, double[] costs) {
    if (probabilities.length <= 1 || measure.equals(RiskMeasure.expectation())) {
      return new Weighting(probabilities, 0);
    }
    double total = Arrays.stream(probabilities).sum();
    RiskContract contract = new RiskContract(measure, times(probabilities, 1, total));
    double[] unscaled = times(costs, 1, unit);
    Weighting answer = contract.answer(unscaled);
    return homogeneous
        ? new Weighting(times(alongRay(contract, unscaled, answer), total, 1), 0)
        : new Weighting(times(answer.weights, total, 1), answer.penalty * total * unit);
  }

  /** Returns the measure of finite costs. */
  public double value(double[] probabilities, double[] costs) {
    return weigh(probabilities, costs).value(costs);
  }

  /** Returns the penalty that weights from any form of the program have in the original one. */
  public double penalty(double[] probabilities, double[] weights) {
    if (probabilities.length <= 1) {
      return 0;
    }
    double total = Arrays.stream(probabilities).sum();
    return measure.penalty(times(probabilities, 1, total), times(weights, 1, total)) * total * unit;
  }

  /** Far along a ray a penalty is nothing beside the costs, and the weights reach their limit. */
  private static double[] alongRay(RiskContract contract, double[] costs, Weighting start) {
    Weighting last = start;
    for (double far = STRETCH; last.penalty != 0 && far <= MOST_STRETCH; far *= STRETCH) {
      Weighting next = contract.tryCosts(times(costs, far, 1));
      if (next == null) {
        break;
      }
      last = next;
    }
    return last.weights;
  }

  static double[] times(double[] values, double factor, double divisor) {
    double[] products = new double[values.length];
    for (int k = 0; k < products.length; k++) {
      products[k] = values[k] * factor / divisor;
    }
    return products;
  }
}
