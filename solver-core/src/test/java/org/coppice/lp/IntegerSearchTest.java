package org.coppice.lp;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Objects;
import org.junit.jupiter.api.Test;

class IntegerSearchTest {
  /** Minimises 5 + 2x + 3y with 3x + 4y at least 10. Relaxed that is 11.67, and whole 12. */
  private static LinearProgram cover(int copies) {
    LinearProgram.Builder lp = LinearProgram.builder().addConstant(5);
    for (int k = 0; k < copies; k++) {
      int x = lp.addColumn(2, 0, 9);
      int y = lp.addColumn(3, 0, 9);
      lp.markInteger(x).markInteger(y).addEntry(x, 3).addEntry(y, 4).endRow(10, POSITIVE_INFINITY);
    }
    return lp.build();
  }

  private static double crossCheck(HighsLp lp, double cutoff) {
    CrossCheck check =
        new CrossCheck(
            lp, new int[] {0, 1}, new double[2], new double[] {9, 9}, lp::objective, () -> false);
    assertThat(check.search(cutoff, 1)).as("complete after one node").isFalse();
    assertThat(check.search(cutoff, 100)).isTrue();
    return check.found;
  }

  @Test
  void theCrossCheckRefutesAFalseBoundAndNoTrueOne() {
    try (HighsLp lp = new HighsLp(WorkLimit.BY_SIZE)) {
      lp.load(cover(1));
      assertThat(crossCheck(lp, 11.99)).isInfinite();
      assertThat(crossCheck(lp, 12.99)).isCloseTo(12, within(1e-9));
    }
  }

  @Test
  void aSearchThatIsStoppedAtOnceHasTheBoundOfItsColumns() {
    try (HighsLp lp = new HighsLp(WorkLimit.BY_SIZE)) {
      lp.load(cover(1));
      assertThat(lp.solve(LpMethod.SIMPLEX, () -> true)).isEqualTo(LpStatus.STOPPED);
      assertThat(lp.hasIncumbent()).isFalse();
      assertThat(lp.bound()).isEqualTo(5);
    }
  }

  @Test
  void aLargeSearchStartsFromARoundingOfItsRelaxation() {
    int copies = 5000;
    try (HighsLp lp = new HighsLp(WorkLimit.BY_SIZE)) {
      lp.load(cover(copies));
      // The stop comes as soon as the solver holds a whole point.
      LpStatus status =
          lp.solve(LpMethod.SIMPLEX, () -> lp.primal().length > 0 && lp.primal()[0] % 1 == 0);
      assertThat(status).isEqualTo(LpStatus.STOPPED);
      assertThat(lp.hasIncumbent()).isTrue();
      assertThat(lp.objective()).isCloseTo(5 + 8 * copies, within(1e-6));
      assertThat(lp.bound()).isCloseTo(5 + 20.0 / 3 * copies, within(1e-6));
    }
  }

  @Test
  void aPointWithoutItsLpCountsOnlyIfItKeepsTheRows() {
    assertThat(Incumbent.at(new double[] {3, 0}, cover(1), 5)).isNull();
    Incumbent point = Objects.requireNonNull(Incumbent.at(new double[] {2, 1}, cover(1), 5));
    assertThat(point.objective()).isEqualTo(12);
    assertThat(point.activities()).containsExactly(10);
  }
}
