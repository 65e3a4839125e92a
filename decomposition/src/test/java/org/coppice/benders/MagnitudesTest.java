package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.Solver;
import org.coppice.solver.Status;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Newsvendors among numbers of very different sizes, for both solvers. */
class MagnitudesTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** Buying 2 at 1 and selling at 1.5 against a demand of 1, 2, 3 or 4 sells 1.75 on average. */
  private static final double OPTIMUM = 2 - 1.5 * 1.75;

  private final ProgramBuilder model = StochasticProgram.minimize("magnitudes");
  private final StageBuilder now = model.addStage("now");
  private final StageBuilder later = model.addStage("later");

  private void equallyLikely(Parameter parameter, double... values) {
    double[] probabilities = new double[values.length];
    Arrays.fill(probabilities, 1.0 / values.length);
    later.addRandom(Distribution.discrete(parameter, values, probabilities));
  }

  private void expect(Status status, double objective) {
    StochasticProgram program = model.build();
    for (Solver solver : List.of(BendersSolver.create(), ExtensiveSolver.create())) {
      Result result = solver.solve(program);
      assertThat(result.status()).as("%s", result.diagnosis()).isEqualTo(status);
      if (status == Status.OPTIMAL) {
        assertThat(result.objective()).isCloseTo(objective, within(Agreement.tolerance(objective)));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e8, 1e10, 1e12})
  void penaltiesThatOutnumberTheCostsDoNotHideThem(double penalty) {
    Variable buy = now.addVariable("buy", 1, 0, 100);
    Variable sell = later.addVariable("sell", -1.5);
    later.addConstraint("stock", sell.minus(buy).minus(later.addVariable("s1", penalty)).atMost(0));
    later.addConstraint("least", sell.plus(later.addVariable("s2", penalty)).atLeast(0.5));
    equallyLikely(
        Parameter.rhs(
            later.addConstraint("demand", sell.minus(later.addVariable("s3", penalty)).atMost(1))),
        1,
        2,
        3,
        4);
    expect(Status.OPTIMAL, OPTIMUM);
  }

  @ParameterizedTest
  @CsvSource({"1e9, 1", "1e12, 1e-3", "1e15, 1"})
  void looseLimitsThatOutnumberTheRealOnesDoNotHideThem(double limit, double unit) {
    Variable buy = now.addVariable("buy", 1 / unit, 0, limit);
    Variable sell = later.addVariable("sell", -1.5 / unit, 0, limit);
    now.addConstraint("purse", buy.atMost(limit));
    later.addConstraint("van", sell.plus(buy).atMost(limit));
    later.addConstraint("stock", sell.minus(buy).atMost(0));
    equallyLikely(
        Parameter.rhs(later.addConstraint("demand", sell.atMost(unit))),
        unit,
        2 * unit,
        3 * unit,
        4 * unit);
    expect(Status.OPTIMAL, OPTIMUM);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e12, 1e13, 1e15})
  void aFewRealLimitsCountAmongManyLooseOnes(double limit) {
    Variable buy = now.addVariable("buy", 1);
    Variable sell = later.addVariable("sell", -1.5);
    IntStream.range(0, 40)
        .forEach(k -> later.addConstraint("loose" + k, sell.plus(buy).atMost(limit)));
    later.addConstraint("stock", sell.minus(buy).atMost(0));
    equallyLikely(Parameter.rhs(later.addConstraint("demand", sell.atMost(1))), 1, 2, 3, 4);
    expect(Status.OPTIMAL, OPTIMUM);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e9})
  void aBigMSwitchThatFeasibilityNeedsIsTurnedOn(double bigM) {
    Variable open = now.addIntegerVariable("open", 10, 0, 1);
    Variable make = later.addVariable("make", 1);
    later.addConstraint("link", make.plus(-bigM, open).atMost(0));
    equallyLikely(Parameter.rhs(later.addConstraint("demand", make.atLeast(1))), 1, 2, 3);
    expect(Status.OPTIMAL, 12);
  }

  /** There are enough outcomes for several to share their stored bases. */
  @ParameterizedTest
  @ValueSource(doubles = {1e9, 1e15, 1e20, 1e30})
  void aLimitThatSomeOutcomesLiftStillHoldsInTheOthers(double none) {
    Variable buy = now.addVariable("buy", 1, 0, 10);
    Variable sell = later.addVariable("sell", -3);
    later.addConstraint("stock", sell.minus(buy).atMost(0));
    equallyLikely(
        Parameter.rhs(later.addConstraint("demand", sell.atMost(5))),
        IntStream.range(0, 64).mapToDouble(k -> k % 2 == 0 ? none : 4.3).toArray());
    expect(Status.OPTIMAL, 10 - 3 * (10 + 4.3) / 2);
  }

  @ParameterizedTest
  @CsvSource({"1e6, false", "1e6, true", "1e9, false", "1e9, true"})
  void aSeparatePartInSmallUnitsCounts(double perUnit, boolean capped) {
    Variable tiny = now.addVariable("tiny", perUnit, 0, capped ? 2 / perUnit : INFINITY);
    later.addConstraint("floor", later.addVariable("cost", 1).atLeast(1e6));
    later.addConstraint("ceiling", later.addVariable("gain", -1).atMost(1e6));
    equallyLikely(
        Parameter.rhs(later.addConstraint("need", tiny.times(perUnit).atLeast(1))), 1, 2, 3);
    expect(capped ? Status.INFEASIBLE : Status.OPTIMAL, 3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-12})
  void aRayInARareOutcomeMakesTheProgramUnbounded(double probability) {
    Variable rush = later.addVariable("rush", 3);
    later.addConstraint("demand", rush.plus(now.addVariable("buy", 1, 0, 100)).atLeast(1));
    later.addRandom(
        Distribution.discrete(
            Parameter.cost(rush),
            new double[] {3, -1},
            new double[] {1 - probability, probability}));
    expect(Status.UNBOUNDED, Double.NaN);
  }

  /** A sale earns 3 and costs 1 or 2 to deliver, so the limit is what stops it. */
  @ParameterizedTest
  @CsvSource({"1e7, false", "1e9, true", "1e12, false", "1e15, true"})
  void aLooseLimitThatBindsIsReached(double limit, boolean asRow) {
    Variable sell = now.addVariable("sell", -3, 0, asRow ? INFINITY : limit);
    now.addConstraint("market", sell.atMost(asRow ? limit : 10 * limit));
    Variable make = later.addVariable("make", 1);
    later.addConstraint("order", make.minus(sell).atLeast(1));
    later.addConstraint("fee", later.addVariable("paid", 1, 0, 5).atLeast(2));
    equallyLikely(Parameter.cost(make), 1, 2);
    expect(Status.OPTIMAL, -1.5 * limit + 3.5);
  }
}
