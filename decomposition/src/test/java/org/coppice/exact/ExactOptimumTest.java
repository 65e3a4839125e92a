package org.coppice.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Random;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;

/** The oracle itself, against closed forms. */
class ExactOptimumTest {
  /** Buying costs 1 and selling earns 3, against a demand of 1.5 or 4.5. */
  private static StochasticProgram newsvendor(boolean whole, double least, double price) {
    ProgramBuilder model = StochasticProgram.minimize("newsvendor");
    StageBuilder now = model.addStage("now");
    Variable buy = whole ? now.addIntegerVariable("buy", 1, 0, 9) : now.addVariable("buy", price);
    StageBuilder later = model.addStage("later");
    Variable sell = later.addVariable("sell", -3, least, Double.POSITIVE_INFINITY);
    later.addConstraint("stock", sell.minus(buy).atMost(0));
    later.addRandom(
        Distribution.discrete(
            Parameter.rhs(later.addConstraint("demand", sell.atMost(1))),
            new double[] {1.5, 4.5},
            new double[] {0.5, 0.5}));
    return model.build();
  }

  @Test
  void itFindsTheOptimumUnderEachMeasure() {
    assertThat(ExactOptimum.of(newsvendor(false, 0, 1)).value()).isEqualTo(4.5 - 1.5 * 6);
    assertThat(ExactOptimum.of(newsvendor(false, 0, 1), 1, 0).value()).isEqualTo(1.5 - 3 * 1.5);
    // The low demand gets a weight of 5/8, so a unit beyond it still earns 9/8.
    assertThat(ExactOptimum.of(newsvendor(false, 0, 1), 0.25, 0.5).value()).isEqualTo(-3 - 3 / 8.0);
    assertThat(ExactOptimum.of(newsvendor(true, 0, 1)).value()).isEqualTo(4 - 1.5 * 5.5);
  }

  @Test
  void itHasNoTolerance() {
    assertThat(ExactOptimum.of(newsvendor(false, Math.nextUp(1.5), 1)).status())
        .isEqualTo(Status.INFEASIBLE);
    assertThat(ExactOptimum.of(newsvendor(false, 0, -1e-300)).status()).isEqualTo(Status.UNBOUNDED);
  }

  @Test
  void longFractionsEndInLowestTerms() {
    Random random = new Random(1);
    for (int round = 0; round < 200; round++) {
      BigInteger shared = new BigInteger(300, random).setBit(0);
      BigInteger top = new BigInteger(700, random).multiply(shared);
      BigInteger bottom = new BigInteger(500, random).multiply(shared);
      BigInteger divisor = top.gcd(bottom);
      assertThat(new Rational(top, BigInteger.ONE).times(new Rational(BigInteger.ONE, bottom)))
          .isEqualTo(new Rational(top.divide(divisor), bottom.divide(divisor)));
    }
  }
}
