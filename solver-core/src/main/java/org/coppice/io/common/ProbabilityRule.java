package org.coppice.io.common;

import java.math.BigDecimal;
import java.math.MathContext;

/** What becomes of probabilities that do not add up to 1. */
public record ProbabilityRule(boolean normalize, Warnings warnings) {
  /** Sums this close to 1 are not worth a warning. */
  private static final double ROUNDING = 1e-6;

  /** Sums further than this from 1 are a mistake, not rounding. */
  private static final double FAR = 0.02;

  /** Checks a sum, and returns what each of its terms is to be divided by. */
  public double divisor(double sum, Place place, String subject) {
    if (!(sum > 0 && Double.isFinite(sum))) {
      throw place.error("the probabilities of " + subject + " add up to " + sum + ", not 1");
    }
    double distance = Math.abs(sum - 1);
    if (distance > ROUNDING) {
      String fact =
          "the probabilities of "
              + subject
              + " add up to "
              + new BigDecimal(sum, new MathContext(9)).stripTrailingZeros().toPlainString();
      if (distance > FAR + 1e-13 && !normalize) {
        throw place.error(fact + ", not 1");
      }
      warnings.add(
          "probability sum", place, fact + (normalize ? "; normalised" : "; used as written"));
    }
    return normalize ? sum : 1;
  }
}
