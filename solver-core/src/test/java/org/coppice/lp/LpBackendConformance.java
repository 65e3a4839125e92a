package org.coppice.lp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the solvers rely on in any back end. Extend it to check another one. */
abstract class LpBackendConformance {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Offset<Double> CLOSE = within(1e-7);

  private LpSolver lp;

  abstract LpBackend backend();

  /** Returns whether {@link LpSolver#readRates} must succeed after a solve by this method. */
  abstract boolean promisesRates(LpMethod method);

  @BeforeEach
  void open() {
    lp = backend().open();
  }

  @AfterEach
  void close() {
    lp.close();
  }

  /** Minimises 100 - 3x - 5y with x ≤ 4, 2y ≤ 12 and 3x + 2y ≤ 18. The optimum is at (2, 6). */
  private static LinearProgram.Builder plant() {
    LinearProgram.Builder plant = LinearProgram.builder().addConstant(100);
    int x = plant.addColumn(-3, 0, INFINITY);
    int y = plant.addColumn(-5, 0, INFINITY);
    plant.addEntry(x, 1).endRow(-INFINITY, 4);
    plant.addEntry(y, 2).endRow(-INFINITY, 12);
    plant.addEntry(x, -3).addEntry(y, -2).endRow(-18, INFINITY);
    return plant;
  }

  /** A feasible, bounded program with rows of every kind. */
  private static LinearProgram randomProgram(long seed) {
    Random random = new Random(seed);
    LinearProgram.Builder program = LinearProgram.builder();
    for (int j = 0; j < 8; j++) {
      program.addColumn(random.nextGaussian(), -5, 5);
    }
    for (int row = 0; row < 6; row++) {
      for (int j = 0; j < 8; j++) {
        program.addEntry(j, random.nextGaussian());
      }
      double limit = random.nextDouble();
      program.endRow(
          row == 0 ? 0 : row % 3 == 1 ? -INFINITY : -limit,
          row == 0 ? 0 : row % 3 == 2 ? INFINITY : limit);
    }
    return program.build();
  }

  @ParameterizedTest
  @EnumSource
  void givesTheOptimumWithSignedDuals(LpMethod method) {
    lp.load(plant().build());
    assertThat(lp.solve(method, () -> false)).isEqualTo(LpStatus.OPTIMAL);
    assertThat(lp.objective()).isCloseTo(64, CLOSE);
    assertThat(lp.bound()).isCloseTo(64, CLOSE);
    assertStartsWith(lp.primal(), 2, 6);
    assertStartsWith(lp.activities(), 2, 12, -18);
    assertStartsWith(lp.duals(), 0, -1.5, 1);
  }

  @ParameterizedTest
  @EnumSource
  void tellsInfeasibleFromUnbounded(LpMethod method) {
    LinearProgram.Builder conflict = plant();
    conflict.addEntry(0, 1).addEntry(1, 1).endRow(9, INFINITY);
    LinearProgram.Builder crossed = plant();
    crossed.addColumn(0, 2, 1);
    LinearProgram.Builder ray = plant();
    ray.addEntry(ray.addColumn(-1, 0, INFINITY), 1).addEntry(0, -1).endRow(0, INFINITY);
    assertThat(statusOf(conflict, method)).isEqualTo(LpStatus.INFEASIBLE);
    assertThat(statusOf(crossed, method)).isEqualTo(LpStatus.INFEASIBLE);
    assertThat(statusOf(ray, method)).isEqualTo(LpStatus.UNBOUNDED);
  }

  @ParameterizedTest
  @EnumSource
  void solvesProgramsWithoutRowsOrColumns(LpMethod method) {
    LinearProgram.Builder empty = LinearProgram.builder().addConstant(7);
    assertThat(statusOf(empty, method)).isEqualTo(LpStatus.OPTIMAL);
    assertThat(lp.objective()).isEqualTo(7);
    empty.endRow(1, 2);
    assertThat(statusOf(empty, method)).isEqualTo(LpStatus.INFEASIBLE);
    LinearProgram.Builder box = LinearProgram.builder();
    box.addColumn(-2, 1, 3);
    assertThat(statusOf(box, method)).isEqualTo(LpStatus.OPTIMAL);
    assertThat(lp.objective()).isCloseTo(-6, CLOSE);
    box.addColumn(1, -INFINITY, 0);
    assertThat(statusOf(box, method)).isEqualTo(LpStatus.UNBOUNDED);
  }

  @Test
  void followsEveryKindOfEditAndIgnoresSpareEntries() {
    lp.load(plant().build());
    assertOptimum(64);
    lp.setRowBounds(1, new int[] {1, 99}, new double[] {-INFINITY, 0}, new double[] {6, 0});
    assertOptimum(100 - 12 - 15);
    lp.setColumnBounds(1, new int[] {0, 99}, new double[] {0, 0}, new double[] {1, 0});
    assertOptimum(100 - 3 - 15);
    lp.setCosts(1, new int[] {0, 99}, new double[] {-10, 0});
    assertOptimum(100 - 10 - 15);
    lp.setCoefficient(0, 1, 3);
    assertOptimum(100 - 10 - 5);
    lp.addRows(
        1, new double[] {0}, new double[] {0.5}, new int[] {0, 1}, new int[] {1}, new double[] {1});
    assertOptimum(100 - 10 - 2.5);
    lp.deleteRows(2, new int[] {0, 3});
    assertOptimum(100 - 10 - 15);
    assertStartsWith(lp.activities(), 6, -9);
    lp.setRowBounds(0, new int[0], new double[0], new double[0]);
    lp.addRows(0, new double[0], new double[0], new int[] {0}, new int[0], new double[0]);
    lp.deleteRows(0, new int[0]);
    assertOptimum(100 - 10 - 15);
  }

  @Test
  void recoversFromAnInfeasibleEdit() {
    lp.load(plant().build());
    lp.setColumnBounds(1, new int[] {0}, new double[] {5}, new double[] {6});
    assertThat(lp.solve(LpMethod.WARM_SIMPLEX, () -> false)).isEqualTo(LpStatus.INFEASIBLE);
    lp.setColumnBounds(1, new int[] {0}, new double[] {0}, new double[] {6});
    assertOptimum(64);
  }

  @Test
  void integerColumnsStayIntegerThroughEdits() {
    LinearProgram.Builder program = plant().markInteger(0).markInteger(1);
    program.addEntry(0, 2).addEntry(1, 2).endRow(-INFINITY, 15);
    lp.load(program.build());
    assertOptimum(100 - 3 - 30);
    assertThat(lp.bound()).isCloseTo(67, within(1e-6));
    lp.setColumnBounds(1, new int[] {1}, new double[] {0}, new double[] {4.5});
    assertOptimum(100 - 9 - 20);
    lp.setColumnBounds(1, new int[] {1}, new double[] {4.2}, new double[] {4.8});
    assertThat(lp.solve(LpMethod.WARM_SIMPLEX, () -> false)).isEqualTo(LpStatus.INFEASIBLE);
  }

  @Test
  void basisRoundTripsAndAMisfitIsIgnored() {
    lp.load(plant().build());
    assertOptimum(64);
    int[] basis = lp.basis();
    assumeTrue(basis.length > 0);
    assertThat(IntStream.range(0, 5).filter(k -> basis[k] == LpSolver.BASIC))
        .containsExactly(0, 1, 2);
    for (int[] start : new int[][] {basis, {1}, {1, 1, 1, 1, 1}}) {
      lp.load(plant().build());
      lp.setBasis(start);
      assertOptimum(64);
    }
  }

  @Test
  void loadingForgetsWhatWasSolvedBefore() {
    for (int seed = 0; seed < 20; seed++) {
      try (LpSolver fresh = backend().open()) {
        for (LpSolver solver : new LpSolver[] {lp, fresh}) {
          solver.load(randomProgram(seed));
          // Zero costs invite ties, in which any memory would show.
          solver.setCosts(4, new int[] {0, 1, 2, 3}, new double[4]);
          assertThat(solver.solve(LpMethod.WARM_SIMPLEX, () -> false)).isEqualTo(LpStatus.OPTIMAL);
        }
        assertThat(Arrays.copyOf(lp.primal(), 8)).isEqualTo(Arrays.copyOf(fresh.primal(), 8));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void ratesAndDualsPredictASmallShift(LpMethod method) {
    int[] rows = {0, 2, 3, 4};
    double shift = 1e-5;
    for (int seed = 0; seed < 25; seed++) {
      LinearProgram program = randomProgram(seed);
      lp.load(program);
      assertThat(lp.solve(method, () -> false)).isEqualTo(LpStatus.OPTIMAL);
      int[] basic = new int[6];
      double[] rates = new double[rows.length * 6];
      boolean known = lp.readRates(rows, basic, rates);
      assertThat(known || !promisesRates(method)).isTrue();
      double objective = lp.objective();
      double[] duals = lp.duals().clone();
      double[] before = Arrays.stream(basic).mapToDouble(this::valueOf).toArray();
      for (int k = 0; k < rows.length; k++) {
        int row = rows[k];
        lp.load(program);
        lp.setRowBounds(
            1,
            new int[] {row},
            new double[] {program.rowLowerBound(row) - shift},
            new double[] {program.rowUpperBound(row) - shift});
        assertThat(lp.solve(method, () -> false)).isEqualTo(LpStatus.OPTIMAL);
        assertThat((objective - lp.objective()) / shift).isCloseTo(duals[row], within(1e-5));
        for (int position = 0; known && position < 6; position++) {
          double after = valueOf(basic[position]) + (basic[position] == -1 - row ? shift : 0);
          assertThat((after - before[position]) / shift)
              .isCloseTo(rates[k * 6 + position], within(1e-5));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void askingForRatesIsSafeWhereSimplexHadNothingToDo(LpMethod method) {
    LinearProgram.Builder program = LinearProgram.builder();
    program.addColumn(1, 0, 1);
    program.endRow(-1, 1);
    for (int[] rows : new int[][] {{}, {0}}) {
      assertThat(statusOf(program, method)).isEqualTo(LpStatus.OPTIMAL);
      int[] basic = {7};
      assertThat(lp.readRates(rows, basic, new double[1]) ? basic[0] : -1).isEqualTo(-1);
    }
  }

  @Test
  void longSolveStopsWhenAsked() {
    Random random = new Random(1);
    LinearProgram.Builder cover = LinearProgram.builder();
    random.doubles(4000, 1, 2).forEach(cost -> cover.addColumn(cost, 0, INFINITY));
    for (int row = 0; row < 4000; row++) {
      for (int band = 0; band < 20; band++) {
        cover.addEntry(200 * band + random.nextInt(200), 0.1 + random.nextDouble());
      }
      cover.endRow(1, INFINITY);
    }
    lp.load(cover.build());
    assertThat(lp.solve(LpMethod.WARM_SIMPLEX, () -> true)).isEqualTo(LpStatus.STOPPED);
    lp.load(plant().build());
    assertOptimum(64);
  }

  private double valueOf(int basicVariable) {
    return basicVariable >= 0 ? lp.primal()[basicVariable] : lp.activities()[-1 - basicVariable];
  }

  private LpStatus statusOf(LinearProgram.Builder program, LpMethod method) {
    lp.load(program.build());
    return lp.solve(method, () -> false);
  }

  private void assertOptimum(double expected) {
    assertThat(lp.solve(LpMethod.WARM_SIMPLEX, () -> false)).isEqualTo(LpStatus.OPTIMAL);
    assertThat(lp.objective()).isCloseTo(expected, CLOSE);
  }

  private static void assertStartsWith(double[] buffer, double... expected) {
    assertThat(Arrays.copyOf(buffer, expected.length)).containsExactly(expected, CLOSE);
  }
}
