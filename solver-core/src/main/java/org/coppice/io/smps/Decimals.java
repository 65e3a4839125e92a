package org.coppice.io.smps;

/** Numbers as MPS files spell them, Fortran's {@code 1.5D+3} included. */
final class Decimals {
  /** Up to here, digits and powers of ten are exact doubles, so one division rounds correctly. */
  private static final int EXACT_DIGITS = 15;

  private Decimals() {}

  /** Returns the number in a part of a text, or NaN if there is none. */
  static double parse(String text, int start, int end) {
    boolean negative = text.charAt(start) == '-';
    int at = afterSign(text, start, end);
    long digits = 0;
    int digitCount = 0;
    long scale = 0;
    for (; at < end; at++) {
      char c = text.charAt(at);
      if (c >= '0' && c <= '9') {
        digits = digits * 10 + (c - '0');
        digitCount++;
        scale *= 10;
      } else if (c == '.' && scale == 0) {
        scale = 1;
      } else {
        break;
      }
    }
    if (digitCount == 0) {
      return infinity(text.substring(afterSign(text, start, end), end), negative);
    }
    if (at == end && digitCount <= EXACT_DIGITS) {
      return (negative ? -digits : digits) / (double) Math.max(scale, 1);
    }
    if (at < end && !isExponent(text, at, end)) {
      return Double.NaN;
    }
    try {
      return Double.parseDouble(text.substring(start, end).replace('D', 'E').replace('d', 'E'));
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }

  private static boolean isExponent(String text, int start, int end) {
    int first = afterSign(text, start + 1, end);
    for (int at = first; at < end; at++) {
      if (text.charAt(at) < '0' || text.charAt(at) > '9') {
        return false;
      }
    }
    return first < end && "EeDd".indexOf(text.charAt(start)) >= 0;
  }

  private static int afterSign(String text, int at, int end) {
    return at < end && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  private static double infinity(String word, boolean negative) {
    if (word.equalsIgnoreCase("inf") || word.equalsIgnoreCase("infinity")) {
      return negative ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return Double.NaN;
  }
}
