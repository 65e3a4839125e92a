package org.coppice.benders.integer.tree;

import org.coppice.internal.Tolerances;

/** What branching on each column has raised the bound by, for a unit of distance. */
public final class PseudoCosts {
  static final double LEAST_GAIN = 1e-6;

  /** Two entries a column, down and then up, and last the total. */
  private final double[] gains;

  private final int[] counts;

  public PseudoCosts(int columns) {
    gains = new double[2 * columns + 1];
    counts = new int[gains.length];
  }

  /** Notes what moving a column by a signed distance has gained. */
  public void record(int column, double distance, double gain) {
    for (int slot : new int[] {2 * column + (distance > 0 ? 1 : 0), gains.length - 1}) {
      gains[slot] += Math.max(0, gain / Math.abs(distance));
      counts[slot]++;
    }
  }

  /** Returns the most promising of the integer columns that are fractional; -1 if none is. */
  public int mostPromising(
      int[] integers, double[] primal, double[] lower, double[] upper, double[] cost) {
    int best = -1;
    double bestScore = -1;
    for (int j : integers) {
      // Most columns rest on a bound, and this loop runs after every LP.
      if (primal[j] != lower[j]
          && primal[j] != upper[j]
          && isFractional(primal[j], lower[j], upper[j])) {
        double score = score(j, primal[j], Math.abs(cost[j]));
        best = score > bestScore ? j : best;
        bestScore = Math.max(bestScore, score);
      }
    }
    return best;
  }

  static boolean isFractional(double value, double lower, double upper) {
    return value > lower + Tolerances.INTEGRALITY
        && value < upper - Tolerances.INTEGRALITY
        && Math.abs(value - Math.rint(value)) > Tolerances.INTEGRALITY;
  }

  /**
   * Returns how much branching on a column at a value promises. Its cost counts too, so that the
   * large decisions come first where branching does not move the bound at all.
   */
  double score(int column, double value, double cost) {
    double fraction = value - Math.floor(value);
    return Math.max(LEAST_GAIN, (cost + mean(2 * column)) * fraction)
        * Math.max(LEAST_GAIN, (cost + mean(2 * column + 1)) * (1 - fraction));
  }

  /** Returns how often the rarer side of a column has been recorded. */
  int count(int column) {
    return Math.min(counts[2 * column], counts[2 * column + 1]);
  }

  private double mean(int slot) {
    int known = counts[slot] > 0 ? slot : gains.length - 1;
    return counts[known] > 0 ? gains[known] / counts[known] : 1;
  }
}
