package org.coppice.benders.pass;

import java.util.Arrays;
import org.coppice.benders.node.Neighbourhood;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the root's trial points near the best one, by the in-out method of Ben-Ameur and Neto
 * (2007): the trial lies between the best state and the one that the cuts propose. Left alone, the
 * proposals jump between far corners about which the cuts know nothing.
 */
final class Stabilizer {
  private static final double FIRST_STEP = Double.parseDouble(System.getProperty("A", "0.5"));
  private static final double LEAST_STEP = Double.parseDouble(System.getProperty("AMIN", "0.1"));
  private static final String MODE = System.getProperty("MODE", "io");

  private double step = FIRST_STEP;
  private double radius = -1;

  /** Returns where the next trial must lie, or null if the proposal itself is to be tried. */
  @Nullable Neighbourhood limits(double[] best, double[] proposal) {
    if (MODE.equals("tr")) {
      double distance = 0;
      for (int k = 0; k < best.length; k++) {
        distance = Math.max(distance, Math.abs(best[k] - proposal[k]));
      }
      if (radius < 0) {
        radius = distance * FIRST_STEP;
      }
      if (radius >= distance) {
        radius = Math.max(distance, 1e-6);
        return null;
      }
      return new Neighbourhood(
          Arrays.stream(best).map(v -> v - radius).toArray(),
          Arrays.stream(best).map(v -> v + radius).toArray());
    }
    if (step >= 1) {
      return null;
    }
    double[] state = new double[best.length];
    Arrays.setAll(state, k -> best[k] + step * (proposal[k] - best[k]));
    return Neighbourhood.of(state);
  }

  /**
   * Adapts the step.
   *
   * @param realised the share of the improvement that the cuts promised which the trial achieved
   */
  void learn(double realised) {
    double up = Double.parseDouble(System.getProperty("UP", "1.3"));
    double down = Double.parseDouble(System.getProperty("DOWN", "0.8"));
    double good = Double.parseDouble(System.getProperty("GOOD", "0.5"));
    double factor = realised > 0.99 ? 2 : realised > good ? up : realised > 0 ? 1 : down;
    step = Math.max(LEAST_STEP, Math.min(1, step * factor));
    radius *= factor;
  }
}
