package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both bounds of a proof hold on cycles with squares, whose values have closed forms. */
class ConvexCyclesTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final ProgramBuilder model = StochasticProgram.minimize("cycle");
  private final StageBuilder start = model.addStage("start");
  private final StageBuilder step = model.addStage("step");

  /** Outcomes are solved from near to far, and their duals must keep their own probabilities. */
  @Test
  void unequalOutcomesInNoOrder() {
    double[] noises = {2, -3, -2.5};
    double[] chances = {0.05, 0.1, 0.85};
    Variable before = start.addVariable("x", 0, 0, 0);
    Variable x = step.addVariable("x", 0, -50, 50);
    Variable u = step.addVariable("u", 0, -50, 50);
    Constraint move = step.addConstraint("move", x.equalTo(before.times(0.8).plus(u)));
    step.addRandom(Distribution.discrete(Parameter.addedToRhs(move), noises, chances));
    step.addObjective(x.squared().plus(u.squared().times(5)));
    model.repeatFrom(step, Map.of(before, x)).discountAfter(step, 0.9);
    double mean = 0;
    double meanSquare = 0;
    for (int k = 0; k < noises.length; k++) {
      mean += chances[k] * noises[k];
      meanSquare += chances[k] * noises[k] * noises[k];
    }
    assertProves(riccati(0.8, 5, mean, meanSquare));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-4, 1e3})
  void squaresInARowMayHaveAnyUnit(double unit) {
    Variable before = start.addVariable("x", 0, 0, 0);
    Variable x = step.addVariable("x", 0, -50 * unit, 50 * unit);
    Variable u = step.addVariable("u", 0, -INFINITY, INFINITY);
    Constraint move = step.addConstraint("move", x.equalTo(before.times(0.5).plus(u)));
    step.addRandom(Distribution.equallyLikely(Parameter.addedToRhs(move), -unit, unit));
    step.addConstraint(
        "pay",
        x.squared().plus(u.squared()).times(1 / unit / unit).atMost(step.addVariable("cost", 1)));
    model.repeatFrom(step, Map.of(before, x)).discountAfter(step, 0.9);
    assertProves(riccati(0.5, 1, 0, 1));
  }

  /** A unit of x costs e = 0.3 / (1 - 0.99 / 2) for ever after, so each step saves e^2 / 4. */
  @Test
  void farCornersDoNotCheapenTheUpperBound() {
    Variable before = start.addVariable("x", 0, 3, 3);
    Variable x = step.addVariable("x", 0.3, -1e6, 1e6);
    Variable u = step.addVariable("u", 0, -INFINITY, INFINITY);
    Constraint move = step.addConstraint("move", x.equalTo(before.times(0.5).plus(u)));
    step.addRandom(Distribution.equallyLikely(Parameter.addedToRhs(move), -2.5, 2.5));
    step.addObjective(u.squared());
    model.repeatFrom(step, Map.of(before, x)).discountAfter(step, 0.99);
    double price = 0.3 / (1 - 0.99 / 2);
    assertProves(1.5 * price - price * price / 4 / (1 - 0.99));
  }

  /** Returns the value at 0 of x' = a x + u + w, at the cost x'^2 + r u^2 and a discount of 0.9. */
  private static double riccati(double a, double r, double mean, double meanSquare) {
    double square = 0;
    double linear = 0;
    double constant = 0;
    for (int round = 0; round < 1000; round++) {
      double q = 1 + 0.9 * square;
      double l = 0.9 * linear;
      double second = q * r / (q + r);
      double first = l * r / (q + r);
      square = second * a * a;
      linear = a * (2 * second * mean + first);
      constant = second * meanSquare + first * mean + 0.9 * constant - l * l / 4 / (q + r);
    }
    return constant;
  }

  private void assertProves(double optimum) {
    Result result =
        BendersSolver.builder()
            .options(SolveOptions.defaults().withThreads(1))
            .prove()
            .build()
            .solve(model.build());
    double tolerance = 1e-7 * Math.abs(optimum);
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.lowerBound()).isLessThanOrEqualTo(optimum + tolerance);
    assertThat(result.upperBound()).isGreaterThanOrEqualTo(optimum - tolerance);
  }
}
