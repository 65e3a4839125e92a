package org.coppice.checker;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Rounding, intervals and sums against exact decimal arithmetic. */
class ArithmeticTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void operationsEncloseTheExactResultFromUnderflowToOverflow() {
    for (int trial = 0; trial < 5000; trial++) {
      double a = number(1074);
      double b = number(1074);
      assertEncloses(Interval.of(a).plus(Interval.of(b)), exact(a).add(exact(b)));
      assertEncloses(Interval.of(a).times(b), exact(a).multiply(exact(b)));
      assertEnclosesQuotient(Interval.of(a).dividedBy(Interval.of(b)), a, b);
    }
  }

  @Test
  void ordinaryResultsAreExactOrBetweenNeighbors() {
    for (int trial = 0; trial < 5000; trial++) {
      double a = number(40);
      double b = number(40);
      assertTight(Interval.of(a).plus(Interval.of(b)), exact(a + b), exact(a).add(exact(b)));
      assertTight(Interval.of(a).times(b), exact(a * b), exact(a).multiply(exact(b)));
      if (b != 0) {
        Interval quotient = Interval.of(a).dividedBy(Interval.of(b));
        assertTight(quotient, exact(a / b).multiply(exact(b)), exact(a));
      }
    }
  }

  @Test
  void wideIntervalsEncloseEveryCorner() {
    for (int trial = 0; trial < 2000; trial++) {
      Interval a = interval();
      Interval b = interval();
      for (double x : new double[] {a.lower(), a.upper()}) {
        for (double y : new double[] {b.lower(), b.upper()}) {
          assertEncloses(a.minus(b), exact(x).subtract(exact(y)));
          assertEncloses(a.times(b), exact(x).multiply(exact(y)));
          assertEnclosesQuotient(a.dividedBy(b), x, y);
        }
      }
    }
  }

  @Test
  void sumsEncloseTheExactSumThroughCancellation() {
    for (int trial = 0; trial < 1000; trial++) {
      int range = trial % 4 == 0 ? 560 : 60;
      Sum sum = new Sum();
      BigDecimal truth = BigDecimal.ZERO;
      for (int k = 0; k < 8; k++) {
        double a = number(range);
        double b = number(range);
        sum.add(a, b);
        sum.add(-1, Double.isFinite(a * b) ? a * b : 0);
        truth = truth.add(exact(a).multiply(exact(b)));
        truth = truth.subtract(exact(Double.isFinite(a * b) ? a * b : 0));
      }
      assertEncloses(sum.value(), truth);
      assertThat(sum.certainSign()).isIn(0, truth.signum());
      Sum multiple = new Sum();
      multiple.add(sum, -0.1);
      assertEncloses(multiple.value(), truth.multiply(exact(-0.1)));
      Interval wide = interval();
      sum.add(wide, -3);
      assertEncloses(sum.value(), truth.add(exact(wide.lower()).multiply(exact(-3))));
      assertEncloses(sum.value(), truth.add(exact(wide.upper()).multiply(exact(-3))));
    }
  }

  @Test
  void termsThatCancelLeaveExactlyZero() {
    Sum sum = new Sum();
    sum.add(0.1, 0.3);
    sum.add(-0.3, 0.1);
    sum.add(0.1, 1);
    sum.add(0.7, 1);
    sum.add(-1, 0.1);
    sum.add(-1, 0.7);
    assertThat(sum.value().isZero()).isTrue();
  }

  @Test
  void infinitiesGiveNoBoundRatherThanNaN() {
    assertThat(Rounding.addDown(INFINITY, -INFINITY)).isEqualTo(-INFINITY);
    assertThat(Rounding.addDown(1e308, 1e308)).isEqualTo(Double.MAX_VALUE);
    assertThat(Interval.ALL.times(Interval.ZERO).isZero()).isTrue();
    assertThat(Interval.ONE.dividedBy(new Interval(-1, 1))).isEqualTo(Interval.ALL);
    Sum sum = new Sum();
    sum.add(1e200, 1e200);
    sum.add(-1e200, 1e200);
    assertThat(sum.value()).isEqualTo(Interval.ALL);
  }

  private double number(int largestExponent) {
    return random.nextInt(4) == 0
        ? random.nextInt(-8, 9)
        : Math.scalb(
            random.nextDouble(-1, 1),
            random.nextInt(-largestExponent, Math.min(largestExponent, 1024) + 1));
  }

  private Interval interval() {
    double a = number(10);
    double b = number(10);
    return new Interval(Math.min(a, b), Math.max(a, b));
  }

  private static BigDecimal exact(double value) {
    return new BigDecimal(value);
  }

  private static void assertEncloses(Interval result, BigDecimal truth) {
    assertEnclosesRatio(result, truth, BigDecimal.ONE);
  }

  private static void assertEnclosesQuotient(Interval result, double a, double b) {
    if (b == 0) {
      assertThat(result).isEqualTo(Interval.ALL);
    } else {
      assertEnclosesRatio(result, exact(Math.signum(b) * a), exact(Math.abs(b)));
    }
  }

  private static void assertEnclosesRatio(Interval result, BigDecimal above, BigDecimal below) {
    if (result.lower() != -INFINITY) {
      assertThat(exact(result.lower()).multiply(below)).isLessThanOrEqualTo(above);
    }
    if (result.upper() != INFINITY) {
      assertThat(exact(result.upper()).multiply(below)).isGreaterThanOrEqualTo(above);
    }
  }

  private static void assertTight(Interval result, BigDecimal rounded, BigDecimal truth) {
    boolean isExact = rounded.compareTo(truth) == 0;
    assertThat(result.upper() + 0.0)
        .isEqualTo((isExact ? result.lower() : Math.nextUp(result.lower())) + 0.0);
  }
}
