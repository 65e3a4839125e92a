package org.coppice.benders.presolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Consumer;
import org.coppice.benders.node.SolverPool;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpBackend;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Verdicts against HiGHS on the whole LP, and optima against the conditions that prove them. */
class PresolvedSolverTest {
  private static final double ERROR = 1e-7;

  @Test
  void everyEditKeepsTheAnswerOfTheWholeLp() {
    compare(0, 400);
  }

  @Test
  @Tag("sweep")
  void theSameOnManyMore() {
    compare(400, 10_000);
  }

  private static void compare(int from, int to) {
    int reduced = 0;
    int whole = 0;
    int infeasible = 0;
    try (SolverPool own = new SolverPool(LpBackend.highs());
        LpSolver plain = LpBackend.highs().open();
        LpSolver highs = LpBackend.highs().open()) {
      List<LpSolver> inner = List.of(own.borrow(), highs);
      for (int seed = from; seed < to; seed++) {
        SlackLps lps = new SlackLps(seed);
        LpSolver presolved = new PresolvedSolver(inner.get(seed % 2), lps.reduction());
        presolved.load(lps.current());
        for (int step = 0; step < 10; step++) {
          LinearProgram lp = lps.current();
          plain.load(lp);
          LpStatus status = presolved.solve(LpMethod.WARM_SIMPLEX, () -> false);
          String where = "seed " + seed + ", step " + step;
          assertThat(status).as(where).isEqualTo(plain.solve(LpMethod.SIMPLEX, () -> false));
          infeasible += status == LpStatus.INFEASIBLE ? 1 : 0;
          if (status == LpStatus.OPTIMAL) {
            assertOptimal(lp, presolved, where);
            boolean smaller = presolved.basis().length < lp.columnCount() + lp.rowCount();
            reduced += smaller ? 1 : 0;
            whole += smaller ? 0 : 1;
          }
          for (Consumer<LpSolver> edit : List.of(lps.edit(), lps.edit())) {
            edit.accept(presolved);
          }
        }
      }
    }
    assertThat(reduced).isGreaterThan(2 * (to - from));
    assertThat(whole).as("optima of LPs that no longer suit").isGreaterThan((to - from) / 2);
    assertThat(infeasible).isGreaterThan((to - from) / 2);
  }

  private static void assertOptimal(LinearProgram lp, LpSolver solver, String where) {
    double[] prices = new double[lp.columnCount()];
    double cost = 0;
    for (int j = 0; j < prices.length; j++) {
      prices[j] = lp.cost(j);
      cost += lp.cost(j) * solver.primal()[j];
    }
    assertThat(solver.objective()).as(where).isCloseTo(cost, within(ERROR));
    for (int row = 0; row < lp.rowCount(); row++) {
      double activity = 0;
      for (int entry = lp.rowStart(row); entry < lp.rowStart(row + 1); entry++) {
        activity += lp.entryValue(entry) * solver.primal()[lp.entryColumn(entry)];
        prices[lp.entryColumn(entry)] -= lp.entryValue(entry) * solver.duals()[row];
      }
      assertThat(solver.activities()[row]).as(where).isCloseTo(activity, within(ERROR));
      assertComplementary(
          activity, lp.rowLowerBound(row), lp.rowUpperBound(row), solver.duals()[row], where);
    }
    for (int j = 0; j < prices.length; j++) {
      assertComplementary(solver.primal()[j], lp.lowerBound(j), lp.upperBound(j), prices[j], where);
    }
  }

  private static void assertComplementary(
      double value, double lower, double upper, double price, String where) {
    assertThat(value).as(where).isBetween(lower - ERROR, upper + ERROR);
    if (Math.abs(price) > ERROR) {
      assertThat(value).as(where).isCloseTo(price > 0 ? lower : upper, within(ERROR));
    }
  }
}
