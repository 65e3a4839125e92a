package org.coppice.cli.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.coppice.solver.ConfidenceInterval;

/** Numbers rounded to the digits that are known. */
public final class Figures {
  private static final int MOST_DIGITS = 7;

  /** Below this, a quantity is an LP's rounding. */
  private static final double NOISE = 1e-9;

  private Figures() {}

  /** Returns a value down to the second digit of its uncertainty. */
  public static String known(double value, double uncertainty) {
    return rounded(value, uncertainty, RoundingMode.HALF_EVEN);
  }

  /** Returns a value as {@link #known} does, rounded so that a bound stays one. */
  public static String rounded(double value, double uncertainty, RoundingMode mode) {
    if (!Double.isFinite(value)) {
      return Text.number(value);
    }
    double size = Math.max(Math.abs(value), NOISE);
    double doubt = Double.isFinite(uncertainty) ? Math.abs(uncertainty) : size / 10;
    double finest = Math.max(size * Math.pow(10, 2 - MOST_DIGITS), 10 * NOISE);
    int decimals = 1 - (int) Math.floor(Math.log10(Math.max(doubt, finest)));
    BigDecimal exact = BigDecimal.valueOf(value).setScale(decimals + 6, RoundingMode.HALF_EVEN);
    BigDecimal shown = exact.setScale(decimals, mode);
    return (doubt < finest ? shown.stripTrailingZeros() : shown).toPlainString();
  }

  /** Returns, for example, "16650 ± 860", or the mean alone if it does not vary. */
  public static Table.Figure estimate(ConfidenceInterval interval) {
    return estimate(interval, 1, "");
  }

  /** Returns a share as, for example, "93.1% ± 1.2%". */
  public static Table.Figure percent(ConfidenceInterval interval) {
    return estimate(interval, 100, "%");
  }

  private static Table.Figure estimate(ConfidenceInterval interval, double factor, String unit) {
    double half = factor * (interval.upper() - interval.mean());
    String mean = known(factor * interval.mean(), half) + unit;
    return new Table.Figure(half < NOISE ? mean : mean + " ± " + known(half, half) + unit);
  }
}
