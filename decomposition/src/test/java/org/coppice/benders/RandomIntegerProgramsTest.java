package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.coppice.benders.RandomIntegerPrograms.States;
import org.coppice.benders.strategy.Algorithm;
import org.coppice.benders.strategy.CutAggregation;
import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.Technique;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Audit;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Decomposition is held to the deterministic equivalent, or to enumeration where that can be done.
 */
class RandomIntegerProgramsTest {
  private static final SolveOptions OPTIONS = SolveOptions.defaults().withThreads(1);

  @ParameterizedTest
  @EnumSource(States.class)
  void agreesWithTheDeterministicEquivalent(States states) {
    sweep(states, 0, 100);
  }

  @Tag("sweep")
  @ParameterizedTest
  @EnumSource(States.class)
  void agreesOnManyMore(States states) {
    sweep(states, 100, 650);
  }

  @ParameterizedTest
  @EnumSource(RandomRecourse.Kind.class)
  void continuousStatesReachTheEnumeratedOptimum(RandomRecourse.Kind kind) {
    sweep(kind, 0, 80);
  }

  @Tag("sweep")
  @ParameterizedTest
  @EnumSource(RandomRecourse.Kind.class)
  void continuousStatesReachItOnManyMore(RandomRecourse.Kind kind) {
    sweep(kind, 80, 1000);
  }

  private static void sweep(RandomRecourse.Kind kind, int from, int to) {
    int feasible = 0;
    int byTenders = 0;
    for (int seed = from; seed < to; seed++) {
      RandomRecourse model = new RandomRecourse(seed, kind);
      double optimum = model.optimum();
      StochasticProgram program = model.program();
      BendersResult alone = check(program, optimum, solver().without(Technique.EXTENSIVE_HANDOVER));
      BendersResult raced = check(program, optimum, solver());
      Status expected = Double.isNaN(optimum) ? Status.INFEASIBLE : Status.OPTIMAL;
      assertThat(raced.status()).as("%s", program).isEqualTo(expected);
      assertThat(alone.status()).as("%s", program).isIn(expected, Status.ITERATION_LIMIT);
      feasible += Double.isNaN(optimum) ? 0 : 1;
      boolean solved = alone.status() == Status.OPTIMAL;
      byTenders += solved && alone.strategy().method == Method.BRANCH_ON_TENDERS ? 1 : 0;
    }
    assertThat(feasible).isBetween((to - from) / 3, to - from - 1);
    assertThat(byTenders).isGreaterThan(feasible * 9 / 10);
  }

  private static BendersSolver.Builder solver() {
    return BendersSolver.builder().options(OPTIONS);
  }

  private static void sweep(States states, int from, int to) {
    Map<Status, Integer> counts = new EnumMap<>(Status.class);
    for (int seed = from; seed < to; seed++) {
      counts.merge(check(seed, states), 1, Integer::sum);
    }
    assertThat(counts.getOrDefault(Status.OPTIMAL, 0)).isGreaterThan((to - from) / 3);
    assertThat(counts.getOrDefault(Status.INFEASIBLE, 0)).isPositive();
    assertThat(counts.getOrDefault(Status.ITERATION_LIMIT, 0)).isLessThan((to - from) / 10);
  }

  static Status check(long seed, States states) {
    StochasticProgram program = RandomIntegerPrograms.of(seed, states);
    Result reference = ExtensiveSolver.create(OPTIONS.withGap(1e-7)).solve(program);
    BendersResult result =
        check(
            program,
            reference.status() == Status.OPTIMAL ? reference.objective() : Double.NaN,
            solver()
                .without(Technique.EXTENSIVE_HANDOVER)
                .cutAggregation(
                    seed % 3 == 0 ? CutAggregation.single() : CutAggregation.automatic()));

    assertThat(result.algorithm()).isNotEqualTo(Algorithm.DETERMINISTIC_EQUIVALENT);
    // With a continuous state the cuts may fail to close the gap, and must then say so.
    boolean gaveUp = states == States.MIXED && result.status() == Status.ITERATION_LIMIT;
    assertThat(gaveUp ? reference.status() : result.status())
        .as("%s: %s", program, result.diagnosis())
        .isEqualTo(reference.status());
    return result.status();
  }

  /** Solves, and holds every bound and the solution against an optimum, which is NaN if none. */
  private static BendersResult check(
      StochasticProgram program, double optimum, BendersSolver.Builder solver) {
    List<Iteration> iterations = new ArrayList<>();
    BendersResult result = solver.listener(iterations::add).build().solve(program);
    assertThat(result.diagnosis().isPresent()).isEqualTo(result.status() != Status.OPTIMAL);
    if (Double.isNaN(optimum)) {
      assertThat(result.solution().isPresent() && Double.isFinite(result.objective())).isFalse();
      return result;
    }

    double tolerance = Agreement.tolerance(optimum) / 4;
    for (Iteration iteration : iterations) {
      assertThat(optimum)
          .as("%s, iteration %s", program, iteration.number())
          .isBetween(iteration.lowerBound() - tolerance, iteration.upperBound() + tolerance);
    }
    assertThat(optimum)
        .as("%s", program)
        .isBetween(result.lowerBound() - tolerance, result.upperBound() + tolerance);
    if (Double.isFinite(result.objective())) {
      Audit audit = Audit.of(result);
      assertThat(audit.largestViolation()).as("%s", program).isLessThan(1e-6);
      assertThat(audit.objective())
          .as("%s", program)
          .isCloseTo(result.objective(), within(4 * tolerance));
    }
    return result;
  }
}
