package org.coppice.checker;

import static org.coppice.checker.Rounding.addDown;
import static org.coppice.checker.Rounding.addUp;
import static org.coppice.checker.Rounding.errorOfSum;
import static org.coppice.checker.Rounding.multiplyUp;

/**
 * A sum of products in twice the precision of a double, with a bound on what that still loses. The
 * true sum is within {@code radius} of {@code head + tail}. Unlike a sum of intervals, it does not
 * widen with each term, which matters where terms cancel.
 */
final class Sum {
  /** Covers the rounding of the radius itself, for up to 10^12 terms. */
  private static final double RADIUS_MARGIN = 1.001;

  private double head;
  private double tail;
  private double radius;

  static Sum[] array(int length) {
    Sum[] sums = new Sum[length];
    for (int k = 0; k < length; k++) {
      sums[k] = new Sum();
    }
    return sums;
  }

  void clear() {
    head = 0;
    tail = 0;
    radius = 0;
  }

  /** Adds {@code a * b}. */
  void add(double a, double b) {
    if (a == 0 || b == 0) {
      return;
    }
    double product = a * b;
    double sum = head + product;
    double errorOfProduct = Math.fma(a, b, -product);
    double errorOfHead = errorOfSum(head, product, sum);
    head = sum;
    if (errorOfProduct != 0) {
      addToTail(errorOfProduct);
    }
    if (errorOfHead != 0) {
      addToTail(errorOfHead);
    }
    if (Math.abs(product) < Rounding.TINY) {
      radius += Double.MIN_VALUE;
    }
  }

  /** Adds {@code a * b}. */
  void add(Interval a, double b) {
    add(a.lower(), b);
    radius += multiplyUp(addUp(a.upper(), -a.lower()), Math.abs(b));
  }

  void add(Interval term) {
    add(term, 1);
  }

  /** Adds {@code a * b}. */
  void add(Sum a, double b) {
    add(a.head, b);
    add(a.tail, b);
    if (a.radius != 0) {
      radius += multiplyUp(a.radius, Math.abs(b));
    }
  }

  boolean isZero() {
    return head + tail == 0 && radius == 0;
  }

  /** Returns 1 or -1 if that is the sign for certain, and otherwise 0. */
  int certainSign() {
    double estimate = head + tail;
    return estimate > 2 * radius ? 1 : estimate < -2 * radius ? -1 : 0;
  }

  /** Encloses the sum. After an overflow, that takes the whole line. */
  Interval value() {
    if (!Double.isFinite(head + tail + radius)) {
      return Interval.ALL;
    }
    if (radius == 0) {
      return new Interval(addDown(head, tail), addUp(head, tail));
    }
    double reach = multiplyUp(radius, RADIUS_MARGIN);
    return new Interval(addDown(head, addDown(tail, -reach)), addUp(head, addUp(tail, reach)));
  }

  private void addToTail(double error) {
    double sum = tail + error;
    radius += Math.abs(errorOfSum(tail, error, sum));
    tail = sum;
  }
}
