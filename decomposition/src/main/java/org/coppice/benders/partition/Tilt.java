package org.coppice.benders.partition;

import org.coppice.benders.node.Evaluation;
import org.coppice.internal.Block;
import org.coppice.internal.Tolerances;

/**
 * Tilts a stage's cuts a little, so that no two outgoing states tie under them. Otherwise the paths
 * that test a policy and the controller that carries it out could each break a tie in their own
 * way, and the interval would be for another policy.
 *
 * <p>A cut is lowered in proportion to the distance from each component's bound, so it stays valid.
 */
final class Tilt {
  /** Above the LPs' tolerance on a reduced cost, and far below any gap that sampling can show. */
  private static final double SLOPE = 5e-7;

  private static final double GOLDEN_RATIO = 0.6180339887498949;

  private final double[] slopes;
  private final double[] bounds;

  /** Prepares the tilt for the states that leave a block. Free components get none. */
  Tilt(Block before) {
    slopes = new double[before.outgoing.length];
    bounds = new double[slopes.length];
    for (int k = 0; k < slopes.length; k++) {
      double lower = before.lower[before.outgoing[k]];
      double upper = before.upper[before.outgoing[k]];
      boolean fromBelow = Math.abs(lower) <= Math.abs(upper);
      if (Math.abs(fromBelow ? lower : upper) <= Tolerances.REACH) {
        bounds[k] = fromBelow ? lower : upper;
        slopes[k] = (fromBelow ? -SLOPE : SLOPE) * (1 + k * GOLDEN_RATIO % 1);
      }
    }
  }

  Evaluation of(Evaluation cut, double[] state) {
    if (!cut.isBound()) {
      return cut;
    }
    double value = cut.value();
    double[] slope = cut.slope().clone();
    for (int k = 0; k < slope.length; k++) {
      value += slopes[k] * (state[k] - bounds[k]);
      slope[k] += slopes[k];
    }
    return Evaluation.ofCut(value, slope, cut.cost());
  }
}
