package org.coppice.support;

/** Sums of weights, and draws by them. */
public final class Weights {
  private Weights() {}

  public static double sum(double[] weights) {
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    return sum;
  }

  /** Returns the position at which the running sum passes a share of the total. */
  public static int positionAt(double[] weights, double share) {
    double rest = share * sum(weights);
    int position = 0;
    while (position < weights.length - 1 && (rest -= weights[position]) >= 0) {
      position++;
    }
    return position;
  }
}
