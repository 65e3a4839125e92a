package org.coppice.io.files;

/** Numbers as text that reads back exactly, in any locale. */
public final class Numbers {
  private static final double LARGEST_PLAIN_INTEGER = 1e15;

  private Numbers() {}

  /** Returns a number in full precision, and a whole one without a fraction. */
  public static String format(double value) {
    return value == Math.rint(value) && Math.abs(value) < LARGEST_PLAIN_INTEGER
        ? Long.toString((long) value)
        : Double.toString(value);
  }
}
