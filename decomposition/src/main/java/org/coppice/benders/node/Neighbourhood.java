package org.coppice.benders.node;

import org.coppice.internal.Block;

/** Limits on a node's outgoing state, within its own bounds. */
public record Neighbourhood(double[] lower, double[] upper) {
  /** Returns the limits that leave one state only. */
  public static Neighbourhood of(double[] state) {
    return new Neighbourhood(state, state);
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
