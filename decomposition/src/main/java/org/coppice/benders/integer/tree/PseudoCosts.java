package org.coppice.benders.integer.tree;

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

  /** Notes what a branching has gained for a unit of distance. */
  public void record(int column, boolean up, double gain) {
    for (int slot : new int[] {2 * column + (up ? 1 : 0), gains.length - 1}) {
      gains[slot] += Math.max(0, gain);
      counts[slot]++;
    }
  }

  /**
   * Returns how much a branching promises, given the column's fractional part. Its cost counts too,
   * so that the large decisions come first where branching does not move the bound at all.
   */
  public double score(int column, double fraction, double cost) {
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
