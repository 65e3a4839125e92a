package org.coppice.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.BendersSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.Sense;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.parallel.TaskExecutor;
import org.coppice.sampling.Sampler;
import org.coppice.solver.Cancellation;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SampleAverageTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static SampleAverage.Builder small() {
    return SampleAverage.builder()
        .sampleSize(30)
        .replications(6)
        .evaluation(8, 100)
        .confidence(0.999);
  }

  private static void assertBrackets(
      SampleAverageResult result, double optimum, double relativeGap) {
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(optimum)
        .isBetween(
            result.lowerBound().orElseThrow().lower(), result.upperBound().orElseThrow().upper());
    assertThat(result.gap().orElseThrow().upper()).isLessThan(relativeGap * Math.abs(optimum));
  }

  @ParameterizedTest
  @CsvSource({"MINIMIZE, 1", "MAXIMIZE, 1", "MINIMIZE, 2", "MAXIMIZE, 2"})
  void boundsBracketTheClosedForm(Sense sense, int days) {
    StochasticProgram program = Textbook.orders(sense, days, INFINITY, Textbook::uniform);
    assertBrackets(small().build().estimate(program), sense.sign() * days * 87.5, 0.5);
    SampleAverageResult stratified =
        small().sampler(Sampler.latinHypercube(1)).build().estimate(program);
    assertBrackets(stratified, sense.sign() * days * 87.5, 0.03);
    assertThat(stratified.firstStage().get("order")).isCloseTo(75, within(4.0));
    assertThat(stratified.policy().isPresent()).isEqualTo(days > 1);
  }

  /** A sample of one foresees its demands and pays 50 a day. No policy can pay less than 87.5. */
  @ParameterizedTest
  @EnumSource
  void thePolicysSideNeverProfitsFromForesight(Sense sense) {
    SampleAverageResult result =
        small()
            .sampleSize(1)
            .replications(30)
            .build()
            .estimate(Textbook.orders(sense, 4, INFINITY, Textbook::uniform));
    boolean minimize = sense == Sense.MINIMIZE;
    ConfidenceInterval samples =
        (minimize ? result.lowerBound() : result.upperBound()).orElseThrow();
    ConfidenceInterval policy =
        (minimize ? result.upperBound() : result.lowerBound()).orElseThrow();
    assertThat(sense.sign() * 200.0).isBetween(samples.lower(), samples.upper());
    assertThat(sense.sign() * policy.mean()).isGreaterThan(340);
  }

  @Test
  void explicitScenariosAreSampledToo() {
    SampleAverageResult result =
        small().sampleSize(100).replications(12).build().estimate(Textbook.farmer());
    assertBrackets(result, -108_390, 0.2);
    assertThat(result.replications().stream().map(Replication::bound).distinct())
        .hasSizeGreaterThan(6);
  }

  @Test
  void twoStagesMayHaveIntegerRecourse() {
    ProgramBuilder model = StochasticProgram.minimize("vans");
    Variable trucks = model.addStage("now").addIntegerVariable("trucks", 10, 0, 9);
    StageBuilder later = model.addStage("later");
    Constraint load =
        later.addConstraint(
            "load", trucks.times(4).plus(3, later.addIntegerVariable("vans", 12, 0, 9)).atLeast(0));
    later.addRandom(
        Distribution.discrete(Parameter.rhs(load), new double[] {5, 10}, new double[] {0.5, 0.5}));
    SampleAverageResult result =
        small().sampler(Sampler.latinHypercube(1)).build().estimate(model.build());
    assertThat(result.lowerBound().orElseThrow().mean()).isCloseTo(26, within(1e-4));
    assertThat(result.upperBound().orElseThrow().mean()).isCloseTo(26, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void decisionsThatFailOutOfSampleGiveNoUpperBound(int days) {
    SampleAverageResult result =
        small()
            .sampleSize(3)
            .build()
            .estimate(Textbook.orders(Sense.MINIMIZE, days, 0, Textbook::uniform));
    assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(result.infeasibleBatches()).isPositive();
    assertThat(result.lowerBound()).isPresent();
    assertThat(result.upperBound()).isEmpty();
    assertThat(result.gap()).isEmpty();
  }

  @Test
  void infeasibleSampleSettlesTheProgram() {
    StochasticProgram program = Textbook.orders(Sense.MINIMIZE, 1, 0, Textbook::uniform);
    Outcome small = Outcome.of(Parameter.upperBound(program.stage(0).variable("order")), 50);
    SampleAverageResult result = small().build().estimate(program.withFirstStage(small));
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.firstStage()).isEmpty();
  }

  @Test
  void unboundedSampleDoesNotMakeTheProgramUnbounded() {
    ProgramBuilder model = StochasticProgram.minimize("bet");
    Variable stake = model.addStage("now").addVariable("stake", 0);
    StageBuilder later = model.addStage("later");
    Variable result = later.addVariable("result", 0);
    later.addConstraint("held", result.minus(stake).equalTo(0));
    later.addRandom(Distribution.uniform(Parameter.cost(result), -1, 1.1));
    SampleAverageResult estimate =
        small().sampleSize(1).replications(12).build().estimate(model.build());
    assertThat(estimate.replications()).extracting(Replication::status).contains(Status.UNBOUNDED);
    assertThat(estimate.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(estimate.lowerBound()).isEmpty();
    assertThat(estimate.upperBound().orElseThrow().mean()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void resultDoesNotDependOnTheExecutor(int days) {
    StochasticProgram program = Textbook.orders(Sense.MINIMIZE, days, INFINITY, Textbook::uniform);
    List<Object> found = new ArrayList<>();
    for (TaskExecutor executor :
        List.of(TaskExecutor.threads(1), TaskExecutor.threads(3), new SerializingExecutor())) {
      SampleAverageResult result =
          small()
              .solver(BendersSolver.create(SolveOptions.defaults().withExecutor(executor)))
              .build()
              .estimate(program);
      found.add(List.of(result.lowerBound(), result.upperBound(), result.firstStage()));
    }
    assertThat(found).containsOnly(found.get(0));
  }

  @Test
  void cancellationKeepsTheFinishedReplications() {
    Cancellation cancellation = new Cancellation();
    SampleAverageResult result =
        small()
            .replications(100_000)
            .solver(BendersSolver.create(SolveOptions.defaults().withCancellation(cancellation)))
            .listener(replication -> cancellation.cancel())
            .build()
            .estimate(Textbook.farmer());
    assertThat(result.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(result.lowerBound().orElseThrow().samples()).isEqualTo(result.replications().size());
    assertThat(result.upperBound()).isEmpty();
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void timeLimitReachesIntoASolveThatWouldNeverEnd() {
    BendersSolver endless =
        BendersSolver.builder()
            .options(SolveOptions.defaults().withTimeLimit(Duration.ofMillis(200)).withGap(0))
            .trialPoints(
                (passes, previous, usefulShare) -> {
                  Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(100));
                  return 1;
                })
            .build();
    SampleAverageResult result =
        small()
            .sampleSize(1000)
            .solver(endless)
            .build()
            .estimate(Textbook.orders(Sense.MINIMIZE, 20, INFINITY, Textbook::uniform));
    assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(result.replications()).isEmpty();
  }

  @Test
  void riskAversionIsRefused() {
    assertThatThrownBy(
            () -> small().build().estimate(Textbook.farmer().withRisk(RiskMeasure.worstCase())))
        .hasMessageContaining("nested risk measure");
  }
}
