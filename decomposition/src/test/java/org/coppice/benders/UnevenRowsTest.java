package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.coppice.exact.ExactOptimum;
import org.coppice.extensive.ExtensiveForm;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Rows whose own entries lie far apart, which no scaling mends. */
class UnevenRowsTest {
  /** Larger programs take too long in rational arithmetic. */
  private static final int MOST_EXACT_ROWS = 30;

  @Test
  void bothSolversFindTheOptimum() {
    agree(150, 1e6);
  }

  @Test
  @Tag("sweep")
  void theSameOnManyPrograms() {
    for (double factor : new double[] {1e-6, 1e4, 1e6}) {
      agree(4000, factor);
    }
  }

  /** HiGHS calls the branch with the optimum infeasible, beside cuts with slopes of 1e12. */
  @Test
  void aSteepCutPrunesNoFeasibleBranch() {
    StochasticProgram program = RandomPrograms.withUnevenRows(579, 1e6);
    double optimum = ExtensiveSolver.create().solve(program).objective();

    Result result = BendersSolver.create().solve(program);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(optimum, within(Agreement.tolerance(optimum)));
  }

  /** The optimum is GLPK's, in rational arithmetic. */
  @Test
  void aFarRowIsNoRay() {
    double optimum = 21207619.2620344;

    Result result = ExtensiveSolver.create().solve(RandomPrograms.withUnevenRows(1195, 1e6));

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(optimum, within(Agreement.tolerance(optimum)));
  }

  private static void agree(int programs, double factor) {
    for (int seed = 0; seed < programs; seed++) {
      StochasticProgram program = RandomPrograms.withUnevenRows(seed, factor);
      Result whole = ExtensiveSolver.create().solve(program);
      Result result = BendersSolver.create().solve(program);
      String label = "seed " + seed + " with " + factor;
      assertThat(whole.status()).as(label).isNotEqualTo(Status.NUMERICAL_FAILURE);
      assertThat(result.status()).as(label).isEqualTo(whole.status());
      assertThat(result.agreesWith(whole)).as("%s: %s, %s", label, result, whole).isTrue();
      if (ExtensiveForm.of(program).rowCount() <= MOST_EXACT_ROWS) {
        ExactOptimum exact = ExactOptimum.of(program);
        exact.assertAdmits(whole, label);
        exact.assertAdmits(result, label);
      }
    }
  }
}
