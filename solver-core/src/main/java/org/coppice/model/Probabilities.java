package org.coppice.model;

/** The rules that all probabilities in a program obey. */
final class Probabilities {
  /** Published files round their probabilities, and published optima use them as rounded. */
  private static final double SUM_TOLERANCE = 0.02;

  private Probabilities() {}

  static void checkWeight(double weight) {
    if (!(weight >= 0 && Double.isFinite(weight))) {
      throw new IllegalArgumentException("a probability or frequency cannot be " + weight);
    }
  }

  static void checkSum(double sum, String subject) {
    if (Math.abs(sum - 1) > SUM_TOLERANCE + 1e-12) {
      throw new IllegalArgumentException(
          "the probabilities of " + subject + " add up to " + sum + ", not 1");
    }
  }
}
