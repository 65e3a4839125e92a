package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.coppice.benders.strategy.Technique;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.io.SmpsReader;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Intervals and verdicts where much hangs on events that plain sampling would miss. {@code
 * -Dcoppice.seeds} sets the number of trials, and {@code -Dcoppice.figures} prints the counts.
 */
class RareEventsTest {
  private static final int SEEDS = Integer.getInteger("coppice.seeds", 20);
  private static final SolveOptions SERIAL = SolveOptions.defaults().withThreads(1);

  private static StochasticProgram fault(String name) {
    Path stem = Path.of(System.getProperty("coppice.root"), "test-data/faults");
    return SmpsReader.create()
        .read(
            stem.resolve(name + ".cor"), stem.resolve(name + ".tim"), stem.resolve(name + ".sto"));
  }

  @Test
  void theIntervalHoldsAnOptimumThatFailuresOfOneInAMillionDecide() {
    Result result = BendersSolver.create(SERIAL.withSeed(19)).solve(fault("rare-gap"));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.lowerBound()).isBetween(0.99 * 1_612_855, 1_612_855.0);
    assertThat(result.confidenceInterval().orElseThrow().upper()).isGreaterThan(1_612_855);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 19})
  void aRareInfeasiblePathIsFound(long seed) {
    assertThat(BendersSolver.create(SERIAL.withSeed(seed)).solve(fault("rare-infeasible")).status())
        .isEqualTo(Status.INFEASIBLE);
  }

  /** A tank that only a long run of dry weeks can empty. No single outcome is rare. */
  @ParameterizedTest
  @ValueSource(longs = {0, 1, 2, 3, 4})
  void anInfeasibleRunOfOrdinaryOutcomesIsFound(long seed) {
    ProgramBuilder model = StochasticProgram.minimize("tank");
    Expression level = Expression.of(11.5);
    for (int t = 0; t <= 12; t++) {
      StageBuilder week = model.addStage("week" + t).addConstant(10);
      Variable left = week.addVariable("level", -0.01);
      Constraint water = week.addConstraint("water", left.minus(level).atMost(0));
      if (t > 0) {
        week.addRandom(Distribution.equallyLikely(Parameter.rhs(water), 1, 2, -1, 3));
      }
      level = left;
    }
    BendersSolver solver =
        BendersSolver.builder()
            .options(SERIAL.withSeed(seed))
            .trialPoints(TrialPoints.sampled(1))
            .build();
    assertThat(solver.solve(model.build()).status()).isEqualTo(Status.INFEASIBLE);
  }

  /**
   * A stock with backlog and a rare surge of demand. Backlog beyond 35 takes two surges close
   * together. The state of a machine costs nothing, so that cuts leave ties in it.
   */
  private static StochasticProgram surges(int stages, int machines) {
    ProgramBuilder model = StochasticProgram.minimize("surges");
    Variable[] up = new Variable[machines];
    Expression net = Expression.of(0);
    for (int t = 0; t < stages; t++) {
      StageBuilder stage = model.addStage("t" + t);
      Variable stock = stage.addVariable("stock", 0.3, 0, 25);
      Variable backlog = stage.addVariable("backlog", 4, 0, t == 0 ? 0 : 1e4);
      stage.addConstraint("limit", backlog.minus(stage.addVariable("over", 1000)).atMost(35));
      for (int m = 0; m < machines; m++) {
        Variable now = stage.addVariable("up" + m, 0, 0, 1);
        if (t > 0) {
          Constraint row =
              stage.addConstraint(
                  "switch" + m,
                  now.minus(up[m]).atMost(stage.addVariable("repair" + m, 1, 0, 0.5)));
          stage.addRandom(
              Distribution.discrete(
                  Parameter.coefficient(row, up[m]),
                  new double[] {-1, 0},
                  new double[] {0.95, 0.05}));
        }
        up[m] = now;
      }
      if (t > 0) {
        Variable made = stage.addVariable("made", 2 + Math.sin(t));
        stage.addConstraint(
            "capacity", made.minus(Expression.sum(up).times(2)).atMost(8 - 2 * machines));
        Constraint demand =
            stage.addConstraint("demand", net.plus(made).minus(stock).plus(backlog).equalTo(5));
        stage.addRandom(
            Distribution.discrete(
                Parameter.rhs(demand), new double[] {3, 7, 40}, new double[] {0.5, 0.499, 0.001}));
      }
      net = stock.minus(backlog);
    }
    return model.build();
  }

  @ParameterizedTest
  @CsvSource({"8, 0", "4, 2"})
  void intervalsCoverPairsOfEventsAndTies(int stages, int machines) {
    assertCovers("surges with " + machines + " machines", surges(stages, machines), result -> {});
  }

  static Stream<Arguments> methodsAndChances() {
    return Stream.of("nested_benders", "partitions", "sddip")
        .flatMap(
            method -> Stream.of(0.1, 1e-2, 1e-4, 1e-6).map(chance -> Arguments.of(method, chance)));
  }

  @ParameterizedTest
  @MethodSource("methodsAndChances")
  void intervalsCoverThePolicysTrueCost(String method, double chance) {
    Mill mill = new Mill();
    mill.stages = 5;
    mill.machines = method.equals("partitions") ? 2 : 1;
    mill.integers = method.equals("sddip") ? Mill.Integers.ALL_STAGES : Mill.Integers.NONE;
    mill.size = 9;
    mill.failure = chance;
    // The failures then make up a good part of the cost, however rare they are.
    mill.penalty = 5 + 1 / chance;
    assertCovers(
        method + " at " + chance,
        mill.program(),
        result -> {
          assertThat(result.strategy().method()).isEqualTo(method);
          assertThat(result.lowerBound()).isLessThan(mill.optimum() * (1 + 1e-7));
        });
  }

  /** Half of the solves are stopped early, and the others run until they have converged. */
  private static void assertCovers(
      String label, StochasticProgram program, Consumer<BendersResult> check) {
    int hits = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      BendersResult result =
          BendersSolver.builder()
              .options(SERIAL.withSeed(seed))
              .trialPoints(TrialPoints.sampled(1))
              .exactBudget(0)
              // With remembered plans or the equivalent, some runs would end in a proof.
              .without(Technique.SKIPPING, Technique.EXTENSIVE_HANDOVER)
              .iterationLimit(seed % 2 == 0 ? 4 + seed % 7 : 1000)
              .build()
              .solve(program);
      check.accept(result);
      double truth = TrueCost.of(result.policy());

      ConfidenceInterval interval =
          result.confidenceInterval().orElseThrow(() -> new AssertionError(result));
      assertThat(interval.upper()).isGreaterThan(interval.lower());
      hits += interval.lower() <= truth && truth <= interval.upper() ? 1 : 0;
    }
    if (Boolean.getBoolean("coppice.figures")) {
      System.out.println(label + ": " + hits + " of " + SEEDS);
    }
    assertThat((double) hits).isGreaterThanOrEqualTo(0.9 * SEEDS);
  }
}
