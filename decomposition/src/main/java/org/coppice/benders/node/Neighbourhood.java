package org.coppice.benders.node;

import java.util.Arrays;
import org.coppice.internal.Block;

/** Limits on a node's outgoing state, within its own bounds. */
public record Neighbourhood(double[] lower, double[] upper) {
  /** Returns the limits that leave one state only. */
  public static Neighbourhood of(double[] state) {
    return new Neighbourhood(state, state);
  }

  /** Returns limits that are wider on every side, by a share of the largest distance to a state. */
  public Neighbourhood widenedTowards(double[] state, double share) {
    double distance = 0;
    for (int k = 0; k < state.length; k++) {
      distance = Math.max(distance, Math.max(lower[k] - state[k], state[k] - upper[k]));
    }
    double margin = share * distance;
    return new Neighbourhood(
        Arrays.stream(lower).map(limit -> limit - margin).toArray(),
        Arrays.stream(upper).map(limit -> limit + margin).toArray());
  }

  void restrict(Block block, double[] columnLower, double[] columnUpper) {
    for (int k = 0; k < lower.length; k++) {
      int column = block.outgoing[k];
      double least = block.lower[column];
      double most = block.upper[column];
      columnLower[column] = Math.min(most, Math.max(least, lower[k]));
      columnUpper[column] = Math.max(least, Math.min(most, upper[k]));
    }
  }
}
