package org.coppice.benders.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.LongStream;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.strategy.Technique;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.BoundKind;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The method of partitions against the deterministic equivalent. */
class SwitchProgramsTest {
  private static final SolveOptions SERIAL = SolveOptions.defaults().withThreads(1);

  private static void check(long seed) {
    StochasticProgram program = SwitchPrograms.of(seed, seed % 2 == 0);
    Result exact = ExtensiveSolver.create(SERIAL).solve(program);
    BendersSolver.Builder solver =
        BendersSolver.builder().options(SERIAL).exactBudget(0).iterationLimit(40);
    Result result =
        (seed % 5 == 4 ? solver.without(Technique.PIVOTING) : solver).build().solve(program);
    if (exact.status() == Status.INFEASIBLE) {
      assertThat(result.status()).as("seed %s", seed).isEqualTo(Status.INFEASIBLE);
      return;
    }
    double sign = program.sense().sign();
    double optimum = sign * exact.objective();
    double size = 1 + Math.abs(optimum);
    assertThat(result.boundKind()).as("seed %s", seed).isEqualTo(BoundKind.STATISTICAL);
    assertThat(sign > 0 ? result.lowerBound() : -result.upperBound())
        .as("seed %s", seed)
        .isBetween(optimum - 0.02 * size, optimum + 1e-7 * size);
    assertThat(result.objective())
        .as("seed %s", seed)
        .isCloseTo(exact.objective(), within(0.02 * size));
  }

  @Test
  void theBoundIsTrueAndClose() {
    LongStream.range(0, 20).forEach(SwitchProgramsTest::check);
  }

  @Test
  @Tag("sweep")
  void theSameOnManyPrograms() {
    LongStream.range(20, 600).forEach(SwitchProgramsTest::check);
  }
}
