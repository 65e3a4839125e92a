package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;

/**
 * A coherent measure of risk, given as the probabilities under which it is an expectation.
 *
 * <p>It is applied at every node to the costs of the children, so the objective is the nested
 * measure {@code c1 + rho(c2 + rho(c3 + ...))}. A coherent measure is {@code rho(Z) = max q'Z} over
 * a convex set of probability vectors q that does not depend on Z (Artzner, Delbaen, Eber and
 * Heath, 1999). An implementation returns a maximiser; the bounds are valid only if it does.
 */
@FunctionalInterface
public interface RiskMeasure extends Serializable {
  /**
   * Returns the probabilities under which the expected cost equals the measure.
   *
   * @param probabilities positive, adding up to 1; not to be changed
   * @param costs larger is worse, also in a program that maximises; not to be changed
   */
  double[] reweight(double[] probabilities, double[] costs);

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
}
