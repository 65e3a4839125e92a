package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;

/**
 * A convex measure of risk, given as the probabilities under which it is an expectation, less a
 * penalty.
 *
 * <p>It is applied at every node to the costs of the children, so the objective is the nested
 * measure {@code c1 + rho(c2 + rho(c3 + ...))}. A convex measure is {@code rho(Z) = max (q'Z -
 * penalty(q))} over a set of probability vectors q that does not depend on Z (Föllmer and Schied,
 * 2002). A coherent one has no penalty (Artzner, Delbaen, Eber and Heath, 1999).
 *
 * <p>An implementation returns a maximiser; the bounds are valid only if it does. So the solvers
 * compare its answers for different costs, and throw {@link IllegalStateException} if one of them
 * would have been a better answer for another's costs.
 */
@FunctionalInterface
public interface RiskMeasure extends Serializable {
  /**
   * Returns the probabilities under which the expected cost, less their penalty, is the measure.
   *
   * @param probabilities positive, adding up to 1; not to be changed
   * @param costs in the program's units. Larger is worse, also in a program that maximises. Not to
   *     be changed.
   */
  double[] reweight(double[] probabilities, double[] costs);

  /**
   * Returns the penalty of weights that {@link #reweight} has returned, in the units of the costs.
   * Its least value must be 0, so that a certain cost is its own measure.
   */
  default double penalty(double[] probabilities, double[] weights) {
    return 0;
  }

  /** Returns the risk-neutral measure. */
  static RiskMeasure expectation() {
    return MeanCvar.EXPECTATION;
  }

  /** Returns the largest cost among the children. */
  static RiskMeasure worstCase() {
    return new MeanCvar(1, 0);
  }

  /**
   * Returns {@code (1 - weight) * mean + weight * CVaR}, where CVaR is the mean of the worst {@code
   * tail} of the distribution. Both arguments lie between 0 and 1.
   */
  static RiskMeasure meanCvar(double weight, double tail) {
    checkArgument(weight >= 0 && weight <= 1, "the weight of CVaR must lie between 0 and 1");
    checkArgument(tail > 0 && tail <= 1, "the tail of CVaR must be above 0 and at most 1");
    return weight == 0 || tail == 1 ? expectation() : new MeanCvar(weight, tail);
  }

  /**
   * Returns the entropic measure {@code log(E[exp(aversion * Z)]) / aversion}. It runs from the
   * mean at an aversion of 0 to the worst case. The aversion is per unit of cost.
   */
  static RiskMeasure entropic(double aversion) {
    checkArgument(
        aversion >= 0 && Double.isFinite(aversion),
        "the aversion of the entropic measure must be finite and not negative");
    return aversion == 0 ? expectation() : new Entropic(aversion);
  }

  /**
   * Returns the largest expected cost under any probabilities q whose chi-squared divergence from
   * the given ones, {@code sum (q - p)^2 / p}, is at most {@code radius}. While no q reaches 0,
   * that is the mean plus {@code sqrt(radius)} standard deviations.
   */
  static RiskMeasure chiSquared(double radius) {
    checkArgument(
        radius >= 0 && Double.isFinite(radius),
        "the radius of the chi-squared measure must be finite and not negative");
    return radius == 0 ? expectation() : new ChiSquared(radius);
  }
}
