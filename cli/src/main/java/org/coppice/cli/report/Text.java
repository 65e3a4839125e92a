package org.coppice.cli.report;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.time.Duration;
import java.util.Locale;

/** Values as people read them, whatever the locale. Files get full precision instead. */
public final class Text {
  private static final int DIGITS = 10;
  private static final double LARGEST_PLAIN_COUNT = 1e15;

  private Text() {}

  /** Returns a number to ten significant digits. */
  public static String number(double value) {
    return number(value, DIGITS);
  }

  /** Returns a number to some significant digits, without trailing zeros. NaN is a dash. */
  public static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "-" : value > 0 ? "inf" : "-inf";
    }
    return rounded(new BigDecimal(value), digits);
  }

  /** Returns a count with its thousands marked, or in scientific notation if it is vast. */
  public static String count(double value) {
    if (!(value < LARGEST_PLAIN_COUNT)) {
      return Double.isInfinite(value) ? ">1e308" : number(value, 3);
    }
    StringBuilder digits = new StringBuilder(Long.toString(Math.round(value)));
    for (int at = digits.length() - 3; at > 0; at -= 3) {
      digits.insert(at, ',');
    }
    return digits.toString();
  }

  /** Returns a count that may be beyond the range of a double. */
  public static String count(BigInteger value) {
    return value.doubleValue() < LARGEST_PLAIN_COUNT
        ? count(value.doubleValue())
        : rounded(new BigDecimal(value), 3);
  }

  /** Returns a time in seconds, to the hundredth. */
  public static String seconds(Duration time) {
    return BigDecimal.valueOf((time.toMillis() + 5) / 10, 2).toPlainString();
  }

  /** Returns a constant's name as an option's value, such as interior-point. */
  public static String keyword(Enum<?> constant) {
    return name(constant).replace('_', '-');
  }

  /** Returns a constant's name as results spell it, such as time_limit. */
  public static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Returns text in which no control character but the newline can act on a terminal. */
  public static String printable(String text) {
    char[] characters = text.toCharArray();
    for (int k = 0; k < characters.length; k++) {
      if (Character.isISOControl(characters[k]) && characters[k] != '\n') {
        characters[k] = characters[k] == '\t' ? ' ' : '?';
      }
    }
    return new String(characters);
  }

  private static String rounded(BigDecimal exact, int digits) {
    BigDecimal value = exact.round(new MathContext(digits)).stripTrailingZeros();
    int exponent = value.precision() - value.scale() - 1;
    return exponent >= -4 && exponent < Math.max(digits, 6)
        ? value.toPlainString()
        : value.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }
}
