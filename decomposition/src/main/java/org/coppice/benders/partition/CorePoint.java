package org.coppice.benders.partition;

import java.io.Serializable;
import java.util.List;
import org.coppice.benders.tuning.PartitionTuning;

/**
 * The mean of one stage's latest trial states. At a state with empty stocks an LP has many optimal
 * duals, most of them needlessly steep. A small step towards the mean picks the one that is highest
 * there, as Magnanti and Wong's cuts do. A dual is valid wherever it was found.
 *
 * @param switches the components that a step leaves alone
 * @param mean empty until there has been a trial
 */
record CorePoint(int[] switches, double[] mean) implements Serializable {

  static CorePoint unknown(int[] switches) {
    return new CorePoint(switches, new double[0]);
  }

  /** Takes the states of a pass. */
  CorePoint towards(List<double[]> states) {
    if (states.isEmpty()) {
      return this;
    }
    double[] moved = new double[states.get(0).length];
    double each = 1.0 / states.size();
    for (double[] state : states) {
      for (int k = 0; k < moved.length; k++) {
        moved[k] += each * state[k];
      }
    }
    return new CorePoint(switches, moved);
  }

  /** Returns a state moved a little towards the mean. */
  double[] nudge(double[] state) {
    double[] nudged = state.clone();
    for (int k = 0; k < mean.length; k++) {
      nudged[k] += PartitionTuning.NUDGE * (mean[k] - state[k]);
    }
    for (int k : switches) {
      nudged[k] = state[k];
    }
    return nudged;
  }
}
