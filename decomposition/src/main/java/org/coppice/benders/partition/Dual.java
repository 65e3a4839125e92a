package org.coppice.benders.partition;

import java.io.Serializable;

/**
 * A dual solution of a stage's LP: a lower bound on its value at every state and outcome.
 *
 * @param prices the duals of the {@link RandomRows}
 * @param tag that of the outcome for which it was found
 */
record Dual(double intercept, double[] slope, double[] prices, int tag) implements Serializable {
  double valueAt(double[] state, double[] shifts) {
    double value = intercept;
    for (int k = 0; k < state.length; k++) {
      value += slope[k] * state[k];
    }
    for (int row = 0; row < shifts.length; row++) {
      value += prices[row] * shifts[row];
    }
    return value;
  }
}
