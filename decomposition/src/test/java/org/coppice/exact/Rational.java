package org.coppice.exact;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/**
 * A fraction in lowest terms, with a positive denominator. Libraries take their common divisors
 * from {@link BigInteger#gcd}, which makes an exact simplex method several times slower.
 */
record Rational(BigInteger top, BigInteger bottom) implements Comparable<Rational> {
  static final Rational ZERO = of(0);
  static final Rational ONE = of(1);

  static Rational of(double number) {
    int shift = number == 0 ? 0 : 52 - Math.getExponent(number);
    long digits = (long) Math.scalb(number, shift);
    int zeros = digits == 0 ? 0 : Long.numberOfTrailingZeros(digits);
    return new Rational(
        BigInteger.valueOf(digits >> zeros).shiftLeft(Math.max(0, zeros - shift)),
        BigInteger.ONE.shiftLeft(Math.max(0, shift - zeros)));
  }

  Rational plus(Rational other) {
    if (signum() == 0 || other.signum() == 0) {
      return signum() == 0 ? other : this;
    }
    BigInteger shared = gcd(bottom, other.bottom);
    BigInteger own = bottom.divide(shared);
    BigInteger sum = top.multiply(other.bottom.divide(shared)).add(other.top.multiply(own));
    BigInteger common = gcd(sum, shared);
    return sum.signum() == 0
        ? ZERO
        : new Rational(sum.divide(common), own.multiply(other.bottom.divide(common)));
  }

  Rational minus(Rational other) {
    return plus(other.negate());
  }

  Rational times(Rational other) {
    BigInteger first = gcd(top, other.bottom);
    BigInteger second = gcd(other.top, bottom);
    return new Rational(
        top.divide(first).multiply(other.top.divide(second)),
        bottom.divide(second).multiply(other.bottom.divide(first)));
  }

  Rational negate() {
    return new Rational(top.negate(), bottom);
  }

  Rational reciprocal() {
    return new Rational(signum() < 0 ? bottom.negate() : bottom, top.abs());
  }

  Rational floor() {
    return new Rational(top.subtract(top.mod(bottom)).divide(bottom), BigInteger.ONE);
  }

  int signum() {
    return top.signum();
  }

  /** Returns about the binary logarithm of the magnitude. */
  int exponent() {
    return top.bitLength() - bottom.bitLength();
  }

  double doubleValue() {
    return new BigDecimal(top).divide(new BigDecimal(bottom), MathContext.DECIMAL128).doubleValue();
  }

  @Override
  public int compareTo(Rational other) {
    return top.multiply(other.bottom).compareTo(other.top.multiply(bottom));
  }

  /** Lehmer's method: Euclid's steps are found on the leading bits, and applied all at once. */
  private static BigInteger gcd(BigInteger first, BigInteger second) {
    if (first.signum() == 0) {
      return second;
    }
    int twos = Math.min(first.getLowestSetBit(), second.getLowestSetBit());
    BigInteger a = first.abs().shiftRight(first.getLowestSetBit());
    BigInteger b = second.shiftRight(second.getLowestSetBit());
    BigInteger u = a.max(b);
    BigInteger v = a.min(b);
    while (v.bitLength() > 62) {
      int low = u.bitLength() - 62;
      long[] m = euclid(u.shiftRight(low).longValue(), v.shiftRight(low).longValue());
      BigInteger next = m[1] == 0 ? u.mod(v) : combine(m[2], u, m[3], v);
      u = m[1] == 0 ? v : combine(m[0], u, m[1], v);
      v = next;
    }
    return (v.signum() == 0 ? u : v.gcd(u.mod(v))).shiftLeft(twos);
  }

  /** Returns the matrix of those steps on which the bits that were cut off have no effect. */
  private static long[] euclid(long larger, long smaller) {
    long[] m = {1, 0, 0, 1};
    long u = larger;
    long v = smaller;
    while (v + m[2] != 0 && v + m[3] != 0 && (u + m[0]) / (v + m[2]) == (u + m[1]) / (v + m[3])) {
      long quotient = (u + m[0]) / (v + m[2]);
      m = new long[] {m[2], m[3], m[0] - quotient * m[2], m[1] - quotient * m[3]};
      long rest = u - quotient * v;
      u = v;
      v = rest;
    }
    return m;
  }

  private static BigInteger combine(long a, BigInteger u, long b, BigInteger v) {
    return u.multiply(BigInteger.valueOf(a)).add(v.multiply(BigInteger.valueOf(b)));
  }
}
