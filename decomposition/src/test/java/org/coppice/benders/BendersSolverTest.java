package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.coppice.benders.strategy.Technique;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.lp.LpBackend;
import org.coppice.lp.LpSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.RiskMeasure;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Audit;
import org.coppice.solver.BoundKind;
import org.coppice.solver.Cancellation;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;

/** Results, limits, sessions and the use of resources. */
class BendersSolverTest {
  @Test
  void givesValuesAndDualsAtEveryNode() {
    StochasticProgram program = Models.newsvendor();
    Stage day = program.stage(1);
    Result result = BendersSolver.create().solve(program);
    assertThat(result.objective()).isCloseTo(5, within(1e-9));
    assertThat(result.firstStage().get("buy")).isCloseTo(10, within(1e-9));
    NodeSolution busy = result.solution().orElseThrow().children().get(1);
    assertThat(busy.probability()).isEqualTo(0.6);
    assertThat(busy.value(day.variable("sell"))).isCloseTo(10, within(1e-9));
    assertThat(busy.cost()).isCloseTo(15, within(1e-9));
    assertThat(busy.dual(day.constraint("stock"))).isCloseTo(1.5, within(1e-9));
    assertThat(busy.dual(day.constraint("demand"))).isZero();
  }

  @Test
  void aSessionGivesWhatFreshSolvesGiveForLessWork() {
    StochasticProgram program = Models.inventory(7);
    Constraint balance = program.stage(0).constraint("balance");
    long warm = 0;
    long fresh = 0;
    try (BendersSession session = BendersSolver.create().open(program)) {
      for (double demand = -3; demand <= 4; demand += 0.5) {
        Outcome change = Outcome.of(Parameter.rhs(balance), demand);
        Result reference = ExtensiveSolver.create().solve(program.withFirstStage(change));
        BendersResult result = session.solve(change);
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.objective())
            .isCloseTo(reference.objective(), within(Agreement.tolerance(reference.objective())));
        warm += result.nodeSolves();
        fresh += BendersSolver.create().solve(reference.program()).nodeSolves();
      }
    }
    assertThat(warm).isLessThan(fresh / 2);
  }

  @Test
  void aTreeBeyondTheBudgetEndsWithAnIntervalAndNeverOptimal() {
    Result result = BendersSolver.builder().exactBudget(20_000).build().solve(Models.inventory(30));
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.boundKind()).isEqualTo(BoundKind.STATISTICAL);
    assertThat(result.upperBound()).isEqualTo(result.confidenceInterval().orElseThrow().upper());
    assertThat(result.gap()).isBetween(0.0, 0.012);
  }

  @Test
  void underRiskSamplingClaimsNoUpperBound() {
    StochasticProgram program = Models.inventory(7).withRisk(RiskMeasure.meanCvar(0.5, 0.4));
    double optimum = ExtensiveSolver.create().solve(program).objective();
    Result result =
        BendersSolver.builder()
            .trialPoints(TrialPoints.sampled(1))
            .without(Technique.SKIPPING)
            .build()
            .solve(program);
    assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(result.diagnosis().orElseThrow().message()).contains("no upper bound");
    assertThat(result.confidenceInterval()).isEmpty();
    assertThat(result.upperBound()).isInfinite();
    assertThat(result.lowerBound()).isBetween(0.98 * optimum, optimum + 1e-7);
  }

  @Test
  void limitsKeepTrueBounds() {
    StochasticProgram program = Models.inventory(7);
    double optimum = ExtensiveSolver.create().solve(program).objective();
    Result limited =
        BendersSolver.builder()
            .trialPoints(TrialPoints.exact())
            .iterationLimit(2)
            .build()
            .solve(program);
    assertThat(limited.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(optimum).isStrictlyBetween(limited.lowerBound(), limited.upperBound());
    assertThat(Audit.of(limited).objective()).isCloseTo(limited.objective(), within(1e-7));
    assertThat(
            BendersSolver.builder()
                .stoppingRule(step -> step.number() == 1)
                .build()
                .solve(program)
                .iterations())
        .isEqualTo(1);
    assertThat(
            BendersSolver.create(SolveOptions.defaults().withTimeLimit(Duration.ZERO))
                .solve(program)
                .status())
        .isEqualTo(Status.TIME_LIMIT);
  }

  @Test
  void aTwoStageSolveThatStopsAmongBatchesStillPricesItsDecisionExactly() {
    StochasticProgram program =
        Models.inventory(2, IntStream.range(0, 200).mapToDouble(k -> Math.sqrt(k) / 3).toArray());
    Result result = BendersSolver.builder().iterationLimit(2).build().solve(program);
    assertThat(result.boundKind()).isEqualTo(BoundKind.EXACT);
    assertThat(Audit.of(result).objective()).isCloseTo(result.objective(), within(1e-7));
  }

  @Test
  void cancellationAndInterruptionReturnTheBoundsSoFar() {
    Cancellation cancellation = new Cancellation();
    BendersResult cancelled =
        BendersSolver.builder()
            .options(SolveOptions.defaults().withCancellation(cancellation))
            .listener(step -> cancellation.cancel())
            .build()
            .solve(Models.inventory(30));
    BendersResult interrupted =
        BendersSolver.builder()
            .listener(step -> Thread.currentThread().interrupt())
            .build()
            .solve(Models.inventory(30));
    assertThat(Thread.interrupted()).isTrue();
    for (BendersResult result : List.of(cancelled, interrupted)) {
      assertThat(result.status()).isEqualTo(Status.INTERRUPTED);
      assertThat(result.lowerBound()).isFinite();
      assertThat(result.policy().cutCount()).isPositive();
    }
  }

  @Test
  void concurrentSolvesDoNotDisturbEachOther() {
    List<StochasticProgram> programs =
        LongStream.range(0, 24).mapToObj(RandomPrograms::of).toList();
    assertThat(programs.parallelStream().map(program -> Agreement.trace(program, 2)).toList())
        .isEqualTo(programs.stream().map(program -> Agreement.trace(program, 2)).toList());
  }

  @Test
  void everySolveClosesItsSolversAndThreadsHoweverItEnds() {
    AtomicInteger open = new AtomicInteger();
    LpBackend counting =
        () -> {
          LpSolver real = LpBackend.highs().open();
          open.incrementAndGet();
          return (LpSolver)
              Proxy.newProxyInstance(
                  getClass().getClassLoader(),
                  new Class<?>[] {LpSolver.class},
                  (proxy, method, arguments) -> {
                    open.addAndGet(method.getName().equals("close") ? -1 : 0);
                    return method.invoke(real, arguments);
                  });
        };
    SolveOptions options = SolveOptions.defaults().withBackend(counting).withThreads(3);
    for (long seed = 0; seed < 40; seed++) {
      StochasticProgram program = RandomPrograms.of(seed);
      BendersSolver.create(options).solve(program).solution().ifPresent(NodeSolution::children);
      Cancellation cancellation = new Cancellation();
      BendersSolver.builder()
          .options(options.withCancellation(cancellation))
          .listener(step -> cancellation.cancel())
          .build()
          .solve(program);
    }
    BendersSolver throwing =
        BendersSolver.builder()
            .options(options)
            .listener(
                step -> {
                  throw new ArithmeticException();
                })
            .build();
    assertThatThrownBy(() -> throwing.solve(Models.inventory(5)))
        .isInstanceOf(ArithmeticException.class);
    assertThat(open).hasValue(0);
    assertThat(Thread.getAllStackTraces().keySet())
        .noneMatch(thread -> thread.getName().startsWith("coppice-worker"));
  }
}
