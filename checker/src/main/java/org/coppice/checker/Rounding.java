package org.coppice.checker;

/**
 * Directed rounding, which Java lacks. The sign of each operation's exact error says whether to
 * step to the next double, so an exact result stays exact.
 *
 * <p>A result that is rounded down is never NaN or plus infinity, and one that is rounded up never
 * NaN or minus infinity. An infinite operand stands for a real number without a known limit, so
 * zero times it is zero.
 */
final class Rounding {
  /** Below this, the error of a product or quotient may itself underflow. */
  static final double TINY = 0x1p-900;

  private Rounding() {}

  /** Returns {@code a + b - sum} exactly, by Knuth's TwoSum, or NaN after an overflow. */
  static double errorOfSum(double a, double b, double sum) {
    double partOfB = sum - a;
    return (a - (sum - partOfB)) + (b - partOfB);
  }

  static double addDown(double a, double b) {
    double sum = a + b;
    return down(sum, errorOfSum(a, b, sum) >= 0);
  }

  static double addUp(double a, double b) {
    return -addDown(-a, -b);
  }

  static double multiplyDown(double a, double b) {
    if (a == 0 || b == 0) {
      return 0;
    }
    double product = a * b;
    return down(product, Math.abs(product) >= TINY && Math.fma(a, b, -product) >= 0);
  }

  static double multiplyUp(double a, double b) {
    return -multiplyDown(-a, b);
  }

  /** Divides by a positive number. */
  static double divideDown(double a, double b) {
    if (a == 0) {
      return 0;
    }
    double quotient = a / b;
    boolean normal = Math.abs(a) >= TINY && Math.abs(quotient) >= TINY;
    return down(quotient, normal && Math.fma(-quotient, b, a) >= 0);
  }

  static double divideUp(double a, double b) {
    return -divideDown(-a, b);
  }

  private static double down(double nearest, boolean isLowEnough) {
    if (Double.isFinite(nearest)) {
      return isLowEnough ? nearest : Math.nextDown(nearest);
    }
    return nearest > 0 ? Double.MAX_VALUE : Double.NEGATIVE_INFINITY;
  }
}
