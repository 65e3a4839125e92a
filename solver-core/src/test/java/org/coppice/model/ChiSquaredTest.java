package org.coppice.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** The chi-squared measure against its dual, {@code min t + sqrt((1 + r) E[(Z - t)+^2])}. */
class ChiSquaredTest {
  @Property(tries = 500, seed = "3", shrinking = ShrinkingMode.OFF)
  void theWeightsLieInTheBallAndAttainTheDualBound(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int count = random.nextInt(2, 9);
    double[] raw = random.doubles(count).map(u -> Math.exp(6 * u)).toArray();
    double[] chances = Arrays.stream(raw).map(p -> p / Arrays.stream(raw).sum()).toArray();
    double[] costs = random.ints(count, -4, 5).asDoubleStream().toArray();
    double radius = Math.exp(random.nextDouble(-6, 6));
    double[] weights = RiskMeasure.chiSquared(radius).reweight(chances, costs);

    assertThat(Arrays.stream(weights).min().orElseThrow()).isNotNegative();
    assertThat(Arrays.stream(weights).sum()).isCloseTo(1, within(1e-12));
    assertThat(
            IntStream.range(0, count)
                .mapToDouble(k -> Math.pow(weights[k] - chances[k], 2) / chances[k])
                .sum())
        .isLessThanOrEqualTo(radius * (1 + 1e-9));
    double low = -1e3;
    double high = 5;
    for (int step = 0; step < 200; step++) {
      double third = (high - low) / 3;
      if (dual(chances, costs, radius, low + third) < dual(chances, costs, radius, high - third)) {
        high -= third;
      } else {
        low += third;
      }
    }
    assertThat(IntStream.range(0, count).mapToDouble(k -> weights[k] * costs[k]).sum())
        .isCloseTo(dual(chances, costs, radius, low), within(1e-9));
  }

  private static double dual(double[] chances, double[] costs, double radius, double threshold) {
    double squares = 0;
    for (int k = 0; k < costs.length; k++) {
      squares += chances[k] * Math.pow(Math.max(0, costs[k] - threshold), 2);
    }
    return threshold + Math.sqrt((1 + radius) * squares);
  }

  /** With two outcomes, the worse one gains sqrt(radius * p * (1 - p)). */
  @Test
  void theWeightsAreTheSameInAnyUnit() {
    for (double cost : new double[] {Double.MIN_VALUE, 1e-158, 1, 1e200}) {
      assertThat(
              RiskMeasure.chiSquared(0.25)
                  .reweight(new double[] {0.2, 0.8}, new double[] {cost, 0}))
          .containsExactly(new double[] {0.4, 0.6}, within(1e-12));
    }
  }
}
