package org.coppice.benders.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Consumer;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpBackend;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.junit.jupiter.api.Test;

/** The native simplex method against HiGHS. */
class PivotingSolverTest {
  @Test
  void agreesWithHighsOnDegenerateAndBadlyScaledLps() {
    compare(0, 500, false);
  }

  @Test
  void agreesWithHighsOnLargeSparseLps() {
    compare(0, 120, true);
  }

  @Test
  @org.junit.jupiter.api.Tag("sweep")
  void agreesWithHighsOnManyMore() {
    compare(500, 10_000, false);
    compare(120, 2000, true);
  }

  private static void compare(int from, int to, boolean large) {
    int optimal = 0;
    int pivoted = 0;
    int others = 0;
    try (PivotingSolver own = new PivotingSolver(LpBackend.highs());
        LpSolver highs = LpBackend.highs().open()) {
      for (long seed = from; seed < to; seed++) {
        AwkwardLps lps = new AwkwardLps(seed, large);
        LinearProgram first = lps.first();
        own.load(first);
        highs.load(first);
        for (int step = 0; step < 10; step++) {
          LpStatus expected = highs.solve(LpMethod.WARM_SIMPLEX, () -> false);
          own.solve(LpMethod.WARM_SIMPLEX, () -> false);
          optimal += expected == LpStatus.OPTIMAL ? 1 : 0;
          others += expected == LpStatus.OPTIMAL ? 0 : 1;
          if (own.hasPivoted() && expected != LpStatus.FAILED) {
            pivoted++;
            assertThat(expected).as("seed %s, step %s", seed, step).isEqualTo(LpStatus.OPTIMAL);
            assertThat(own.objective())
                .as("seed %s, step %s", seed, step)
                .isCloseTo(highs.objective(), within(1e-7 * (1 + Math.abs(highs.objective()))));
          }
          for (int edits = 0; edits <= step % 3; edits++) {
            Consumer<LpSolver> edit = lps.edit();
            edit.accept(own);
            edit.accept(highs);
          }
        }
      }
    }
    assertThat(optimal).isGreaterThan(4 * (to - from));
    assertThat(others).isGreaterThan(to - from);
    assertThat(pivoted)
        .as("answered without HiGHS, of %s", optimal)
        .isGreaterThan(optimal * 97 / 100);
  }

  @Test
  void dualsAreTheRatesOfTheObjective() {
    LinearProgram.Builder lp = LinearProgram.builder();
    int cheap = lp.addColumn(2, 0, 3);
    int dear = lp.addColumn(5, 0, Double.POSITIVE_INFINITY);
    lp.addEntry(cheap, 1).addEntry(dear, 2).endRow(7, Double.POSITIVE_INFINITY);
    lp.addEntry(cheap, 1).endRow(Double.NEGATIVE_INFINITY, 2);
    try (PivotingSolver own = new PivotingSolver(LpBackend.highs())) {
      own.load(lp.build());

      assertThat(own.solve(LpMethod.WARM_SIMPLEX, () -> false)).isEqualTo(LpStatus.OPTIMAL);
      assertThat(own.hasPivoted()).isTrue();
      assertThat(own.objective()).isEqualTo(16.5);
      assertThat(own.duals()).startsWith(2.5, -0.5);
      assertThat(own.activities()).startsWith(7, 2);
    }
  }

  @Test
  void anLpThatKeepsBeingDeclinedMovesToTheBackEndUntilTheNextLoad() {
    LinearProgram.Builder lp = LinearProgram.builder();
    lp.addEntry(lp.addColumn(1, 0, 1), 1).endRow(2, 3);
    LinearProgram infeasible = lp.build();
    try (PivotingSolver own = new PivotingSolver(LpBackend.highs())) {
      for (int failures : new int[] {100, 3}) {
        own.load(infeasible);
        for (int k = 0; k < failures; k++) {
          assertThat(own.solve(LpMethod.WARM_SIMPLEX, () -> false)).isEqualTo(LpStatus.INFEASIBLE);
        }
        own.setRowBounds(1, new int[] {0}, new double[] {0.5}, new double[] {3});

        assertThat(own.solve(LpMethod.WARM_SIMPLEX, () -> false)).isEqualTo(LpStatus.OPTIMAL);
        assertThat(own.objective()).isEqualTo(0.5);
        assertThat(own.hasPivoted()).isEqualTo(failures == 3);
      }
    }
  }

  @Test
  void mistakesAreExceptionsAndNeverCrashes() {
    LinearProgram.Builder lp = LinearProgram.builder();
    lp.addEntry(lp.addColumn(1, 0, 1), 1).endRow(0, 1);
    double[] one = {1};
    try (PivotingSolver own = new PivotingSolver(LpBackend.highs())) {
      own.load(lp.build());

      for (Runnable mistake :
          List.<Runnable>of(
              () -> own.setCosts(1, new int[] {1}, one),
              () -> own.setRowBounds(1, new int[] {-1}, one, one),
              () -> own.setCoefficient(1, 0, 1),
              () -> own.deleteRows(1, new int[] {1}),
              () -> own.addRows(1, one, one, new int[] {0, 2}, new int[] {0}, one))) {
        assertThatThrownBy(mistake::run).isInstanceOf(IndexOutOfBoundsException.class);
      }
    }
  }
}
