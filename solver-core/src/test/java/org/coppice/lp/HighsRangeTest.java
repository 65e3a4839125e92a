package org.coppice.lp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Numbers that HiGHS refuses fail an LP, and do not throw. */
class HighsRangeTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double HUGE = 4e23;
  private static final int[] FIRST = {0};

  /** Minimises x with {@code entry} times x at least {@code least}. */
  private static LinearProgram floor(double entry, double least) {
    LinearProgram.Builder lp = LinearProgram.builder();
    lp.addEntry(lp.addColumn(1, -INFINITY, INFINITY), entry).endRow(least, INFINITY);
    return lp.build();
  }

  private static double[] one(double value) {
    return new double[] {value};
  }

  private static LpStatus solve(LpSolver lp) {
    return lp.solve(LpMethod.WARM_SIMPLEX, () -> false);
  }

  @Test
  void everyWayInFailsTheLp() {
    List<Consumer<LpSolver>> changes =
        List.of(
            lp -> lp.load(floor(1, HUGE)),
            lp -> lp.load(floor(HUGE, 2)),
            lp -> lp.setRowBounds(1, FIRST, one(-INFINITY), one(-HUGE)),
            lp -> lp.setColumnBounds(1, FIRST, one(HUGE), one(INFINITY)),
            lp -> lp.setCoefficient(0, 0, -HUGE),
            lp -> lp.addRows(1, one(HUGE), one(INFINITY), new int[] {0, 1}, FIRST, one(1)),
            lp -> lp.addRows(1, one(3), one(INFINITY), new int[] {0, 1}, FIRST, one(HUGE)));
    for (Consumer<LpSolver> change : changes) {
      try (LpSolver lp = LpBackend.highs().open()) {
        lp.load(floor(1, 2));
        change.accept(lp);
        assertThat(solve(lp)).isEqualTo(LpStatus.FAILED);
      }
    }
  }

  @Test
  void theLpIsSolvedAgainOnceTheNumberIsGone() {
    try (LpSolver lp = LpBackend.highs().open()) {
      lp.load(floor(1, HUGE));
      assertThat(solve(lp)).isEqualTo(LpStatus.FAILED);

      lp.setRowBounds(1, FIRST, one(2), one(HUGE));

      assertThat(solve(lp)).isEqualTo(LpStatus.OPTIMAL);
      assertThat(lp.objective()).isEqualTo(2);
    }
  }
}
