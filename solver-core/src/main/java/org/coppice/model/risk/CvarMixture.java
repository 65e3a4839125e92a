package org.coppice.model.risk;

/** The measure {@code (1 - weight) * mean + weight * CVaR}, by the numbers that define it. */
public interface CvarMixture {
  /** Returns the weight of CVaR, which is 0 in the expectation. */
  double weight();

  /** Returns the worst share of the outcomes that CVaR averages, which is 0 in the worst case. */
  double tail();
}
