package org.coppice.benders.cuts;

import java.io.Serializable;

/**
 * An affine function of a state. An optimality cut lies below the value of its group everywhere. A
 * feasibility cut is at most zero at every state from which the group can go on.
 */
public record Cut(double intercept, double[] slope, boolean feasibility) implements Serializable {
  /** Returns the cut that has this value and slope at a state. */
  public static Cut through(double[] state, double value, double[] slope, boolean feasibility) {
    double intercept = value;
    for (int k = 0; k < state.length; k++) {
      intercept -= slope[k] * state[k];
    }
    return new Cut(intercept, slope, feasibility);
  }

  public double valueAt(double[] state) {
    double value = intercept;
    for (int k = 0; k < state.length; k++) {
      value += slope[k] * state[k];
    }
    return value;
  }
}
