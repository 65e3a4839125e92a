package org.coppice.internal;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.coppice.lp.LinearProgram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InteriorPointTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static double[] inside(LinearProgram program) {
    return requireNonNull(InteriorPoint.of(program, () -> false));
  }

  /** Non-negative columns whose sum lies between two limits. */
  private static LinearProgram simplex(int size, double cost, double least, double most) {
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < size; j++) {
      lp.addEntry(lp.addColumn(cost * j, 0, INFINITY), 1);
    }
    lp.endRow(least, most);
    return lp.build();
  }

  /** Where a model of many cuts, which all lie below 0 at the box's middle, is at most a level. */
  private static LinearProgram levelSet(int states, int cuts, double scale) {
    Random random = new Random(1);
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < states; j++) {
      lp.addColumn(0, 0, 2);
    }
    int future = lp.addColumn(1, -INFINITY, INFINITY);
    for (int cut = 0; cut < cuts; cut++) {
      double atMiddle = 0;
      for (int j = 0; j < states; j++) {
        double slope = scale * random.nextGaussian();
        lp.addEntry(j, -slope);
        atMiddle += slope;
      }
      lp.addEntry(future, 1).endRow(-atMiddle - scale * random.nextDouble(), INFINITY);
    }
    lp.addEntry(future, 1).endRow(-INFINITY, 0.1 * scale);
    return lp.build();
  }

  @Test
  void aRowWithoutLimitsChangesNeitherThePointNorTheOtherDuals() {
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < 3; j++) {
      lp.addEntry(lp.addColumn(2 * j + 1, 0, INFINITY), j + 1);
    }
    lp.endRow(-INFINITY, INFINITY);
    lp.addEntry(0, 1).addEntry(1, 1).addEntry(2, 1).endRow(1, 2);

    assertThat(inside(lp.build())).isEqualTo(inside(simplex(3, 0, 1, 2)));
    assertThat(requireNonNull(InteriorPoint.nearOptimum(lp.build(), () -> false)).duals())
        .containsExactly(new double[] {0, 1}, within(1e-6));
  }

  @Test
  void aBoxWithoutRowsGivesItsMiddle() {
    LinearProgram.Builder lp = LinearProgram.builder();
    lp.addColumn(1, 2, 6);
    lp.addColumn(1, 3, 3);
    lp.addColumn(1, 0, INFINITY);
    lp.addColumn(1, -INFINITY, -5);
    lp.addColumn(1, -INFINITY, INFINITY);
    lp.endRow(-1, 1);
    lp.addEntry(0, 1).endRow(-INFINITY, INFINITY);

    assertThat(inside(lp.build())).containsExactly(4, 3, 1, -10, 0);
  }

  @Test
  void aBoxOfRowsAndBoundsGivesAPointAwayFromEveryFace() {
    LinearProgram.Builder lp = LinearProgram.builder();
    lp.addColumn(1, 10, 20);
    lp.addEntry(lp.addColumn(1, -INFINITY, INFINITY), 1).endRow(10, 20);
    lp.addEntry(lp.addColumn(-1, 10, INFINITY), 2).endRow(-INFINITY, 40);

    assertThat(inside(lp.build())).containsExactly(new double[] {15, 15, 15}, within(4.0));
  }

  @Test
  void aSimplexGivesAPointAwayFromEveryFace() {
    double[] point = inside(simplex(9, 1, -INFINITY, 1));

    assertThat(Arrays.stream(point).min().orElseThrow()).isGreaterThan(0.02);
    assertThat(Arrays.stream(point).sum()).isLessThan(0.98);
  }

  @Test
  void costsAreIgnored() {
    assertThat(inside(simplex(4, 100, 1, 2))).containsExactly(inside(simplex(4, 0, 1, 2)));
  }

  @Test
  void freeAndFixedColumnsMeetEqualityRows() {
    LinearProgram.Builder lp = LinearProgram.builder();
    int bounded = lp.addColumn(0, 0, 1);
    int free = lp.addColumn(1, -INFINITY, INFINITY);
    int fixed = lp.addColumn(0, 7, 7);
    lp.addEntry(bounded, 3).addEntry(free, 1).addEntry(fixed, 1).endRow(-2, -2);

    double[] point = inside(lp.build());

    assertThat(point[bounded]).isBetween(1e-3, 1 - 1e-3);
    assertThat(point[fixed]).isEqualTo(7);
    assertThat(point[free]).isCloseTo(-9 - 3 * point[bounded], within(1e-6));
  }

  @Test
  void aSetOfOnePointGivesThatPoint() {
    assertThat(inside(simplex(3, 0, -INFINITY, 0))).containsExactly(new double[3], within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1, 1e4})
  void aLevelSetGivesTheSamePointStrictlyInsideEachTime(double scale) {
    LinearProgram program = levelSet(30, 200, scale);

    double[] point = inside(program);

    for (int row = 0; row < program.rowCount(); row++) {
      double left = 0;
      for (int entry = program.rowStart(row); entry < program.rowStart(row + 1); entry++) {
        left += program.entryValue(entry) * point[program.entryColumn(entry)];
      }
      assertThat(left)
          .isBetween(
              program.rowLowerBound(row) + 1e-4 * scale, program.rowUpperBound(row) - 1e-4 * scale);
    }
    assertThat(inside(program)).containsExactly(point);
  }

  @Test
  void anEmptySetGivesNull() {
    LinearProgram.Builder crossed = LinearProgram.builder();
    crossed.addColumn(0, 1, 0);
    LinearProgram.Builder emptyRow = LinearProgram.builder();
    emptyRow.endRow(1, 2);

    assertThat(InteriorPoint.of(simplex(3, 0, -INFINITY, -1), () -> false)).isNull();
    assertThat(InteriorPoint.of(simplex(3, 0, -INFINITY, -1e-4), () -> false)).isNull();
    assertThat(InteriorPoint.of(crossed.build(), () -> false)).isNull();
    assertThat(InteriorPoint.of(emptyRow.build(), () -> false)).isNull();
  }

  @Test
  void aNumberThatHighsRefusesGivesNull() {
    assertThat(InteriorPoint.of(simplex(3, 0, 1e25, INFINITY), () -> false)).isNull();
  }

  @Test
  void aStopBeforeOrDuringTheSolveGivesNull() {
    AtomicInteger asked = new AtomicInteger();

    assertThat(InteriorPoint.of(simplex(3, 0, 0, 1), () -> true)).isNull();
    assertThat(InteriorPoint.of(levelSet(200, 2000, 1), () -> asked.incrementAndGet() > 1))
        .isNull();
  }
}
