package org.coppice.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.coppice.benders.BendersSolver;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Solver;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Both solvers against exact arithmetic, on models with the traits of real ones. */
class UntidyProgramsTest {
  private static final SolveOptions OPTIONS = SolveOptions.defaults().withThreads(1);
  private static final List<Solver> SOLVERS =
      List.of(BendersSolver.create(OPTIONS), ExtensiveSolver.create(OPTIONS));

  @Test
  void noneIsWrongAndFewFail() {
    check(300);
  }

  @Test
  @Tag("sweep")
  void theSameOnTenThousand() {
    check(10_000);
  }

  private static void check(int programs) {
    long failed =
        LongStream.range(0, programs).parallel().filter(UntidyProgramsTest::fails).count();
    assertThat(failed).as("programs on which a solver fails").isLessThan(programs / 100);
  }

  private static boolean fails(long seed) {
    UntidyProgram untidy = UntidyProgram.of(seed);
    ExactOptimum exact = untidy.optimum();
    boolean failed = false;
    for (Solver solver : SOLVERS) {
      Result result = solver.solve(untidy.program());
      exact.assertAdmits(result, untidy.label());
      failed |= result.status() == Status.NUMERICAL_FAILURE;
    }
    return failed;
  }
}
