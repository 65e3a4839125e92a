package org.coppice.checker;

import static org.coppice.checker.Rounding.addDown;
import static org.coppice.checker.Rounding.addUp;
import static org.coppice.checker.Rounding.divideDown;
import static org.coppice.checker.Rounding.divideUp;
import static org.coppice.checker.Rounding.multiplyDown;
import static org.coppice.checker.Rounding.multiplyUp;

/** Two doubles that enclose a real number. Each operation encloses all results that it can have. */
record Interval(double lower, double upper) {
  static final Interval ZERO = of(0);
  static final Interval ONE = of(1);
  static final Interval ALL = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  static Interval of(double exact) {
    return new Interval(exact, exact);
  }

  boolean isZero() {
    return lower == 0 && upper == 0;
  }

  double magnitude() {
    return Math.max(Math.abs(lower), Math.abs(upper));
  }

  Interval negated() {
    return new Interval(-upper, -lower);
  }

  Interval plus(Interval other) {
    return new Interval(addDown(lower, other.lower), addUp(upper, other.upper));
  }

  Interval minus(Interval other) {
    return plus(other.negated());
  }

  Interval times(double factor) {
    return factor >= 0
        ? new Interval(multiplyDown(lower, factor), multiplyUp(upper, factor))
        : new Interval(multiplyDown(upper, factor), multiplyUp(lower, factor));
  }

  Interval times(Interval other) {
    Interval first = times(other.lower);
    Interval second = times(other.upper);
    return new Interval(Math.min(first.lower, second.lower), Math.max(first.upper, second.upper));
  }

  /** Returns the quotient, which is {@link #ALL} if the divisor may be zero. */
  Interval dividedBy(Interval divisor) {
    if (divisor.upper < 0) {
      return negated().dividedBy(divisor.negated());
    }
    if (divisor.lower <= 0) {
      return ALL;
    }
    return new Interval(
        divideDown(lower, lower >= 0 ? divisor.upper : divisor.lower),
        divideUp(upper, upper >= 0 ? divisor.lower : divisor.upper));
  }

  /** Encloses the smaller of this number and a limit. */
  Interval atMost(double limit) {
    return new Interval(Math.min(lower, limit), Math.min(upper, limit));
  }

  /** Encloses the larger of this number and a limit. */
  Interval atLeast(double limit) {
    return new Interval(Math.max(lower, limit), Math.max(upper, limit));
  }
}
