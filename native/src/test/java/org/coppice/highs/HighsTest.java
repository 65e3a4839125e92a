package org.coppice.highs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class HighsTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double[] NONE = {};
  private static final double[] ONE = {1};
  private static final double[] TWO = {1, 1};
  private static final int[] FIRST = {0};

  private final Highs highs = new Highs();

  /** Minimises 2x + 3y with x + y at least 4 and x at most 3. The optimum is 9, at (3, 1). */
  static void pass(Highs highs, int[] start, int[] index, double[] value) {
    double[] upper = {3, INFINITY};
    highs.passModel(
        2,
        1,
        new double[] {2, 3},
        new double[2],
        upper,
        new double[] {4},
        new double[] {INFINITY},
        start,
        index,
        value);
  }

  @BeforeEach
  void passSmallModel() {
    pass(highs, new int[] {0, 2}, new int[] {0, 1}, TWO);
  }

  @AfterEach
  void close() {
    highs.close();
  }

  @Test
  void solvesAndGivesTheSolution() {
    assertThat(highs.run(() -> false)).isEqualTo(ModelStatus.OPTIMAL);
    double[] primal = new double[2];
    double[] duals = new double[1];
    highs.readSolution(primal, new double[1], duals);
    assertThat(highs.objective()).isCloseTo(9, within(1e-9));
    assertThat(primal).containsExactly(new double[] {3, 1}, within(1e-9));
    assertThat(duals[0]).isCloseTo(3, within(1e-9));
  }

  @Test
  void closedHandleIsAnException() {
    highs.run(() -> false);
    highs.close();
    assertAllThrow(
        IllegalStateException.class,
        this::passSmallModel,
        () -> highs.setOption("presolve", "off"),
        () -> highs.changeRowBounds(1, FIRST, ONE, ONE),
        () -> highs.changeColumnBounds(1, FIRST, ONE, ONE),
        () -> highs.changeCosts(1, FIRST, ONE),
        () -> highs.changeIntegrality(FIRST, true),
        () -> highs.changeCoefficient(0, 0, 1),
        () -> highs.addRows(1, ONE, ONE, new int[] {0, 1}, FIRST, ONE),
        () -> highs.deleteRows(1, FIRST),
        () -> highs.run(() -> false),
        highs::clearSolver,
        highs::objective,
        highs::mipBound,
        () -> highs.readSolution(new double[2], new double[1], new double[1]),
        () -> highs.readBasis(new int[3]),
        () -> highs.setBasis(new int[3]),
        () -> highs.readInverse(1, FIRST, new int[1], new double[1]));
  }

  @Test
  void shortArraysAreExceptions() {
    highs.run(() -> false);
    assertAllThrow(
        IllegalArgumentException.class,
        () -> pass(highs, new int[] {0}, new int[] {0, 1}, TWO),
        () -> pass(highs, new int[] {0, 2}, FIRST, TWO),
        () -> pass(highs, new int[] {0, 2}, new int[] {0, 1}, ONE),
        () -> pass(highs, new int[] {1, 2}, new int[] {0, 1}, TWO),
        () -> pass(highs, new int[] {0, -1}, new int[] {0, 1}, TWO),
        () -> highs.changeRowBounds(1, FIRST, ONE, NONE),
        () -> highs.changeRowBounds(-1, FIRST, ONE, ONE),
        () -> highs.changeColumnBounds(2, FIRST, TWO, TWO),
        () -> highs.changeCosts(1, FIRST, NONE),
        () -> highs.addRows(1, NONE, ONE, new int[] {0, 1}, FIRST, ONE),
        () -> highs.deleteRows(2, FIRST),
        () -> highs.readSolution(new double[1], new double[1], new double[1]),
        () -> highs.readSolution(new double[2], new double[1], NONE),
        () -> highs.readBasis(new int[2]),
        () -> highs.setBasis(new int[2]),
        () -> highs.readInverse(1, FIRST, new int[0], new double[1]),
        () -> highs.readInverse(1, FIRST, new int[1], NONE));
    assertStillSolves();
  }

  @Test
  void indicesOutsideTheModelAreExceptions() {
    highs.run(() -> false);
    for (int bad : new int[] {-1, 2}) {
      int[] set = {bad};
      assertAllThrow(
          IndexOutOfBoundsException.class,
          () -> pass(highs, new int[] {0, 1}, set, ONE),
          () -> highs.changeRowBounds(1, set, ONE, ONE),
          () -> highs.changeColumnBounds(1, set, ONE, ONE),
          () -> highs.changeCosts(1, set, ONE),
          () -> highs.changeIntegrality(set, true),
          () -> highs.changeCoefficient(bad, 0, 1),
          () -> highs.changeCoefficient(0, bad, 1),
          () -> highs.addRows(1, ONE, ONE, new int[] {0, 1}, set, ONE),
          () -> highs.deleteRows(1, set),
          () -> highs.readInverse(1, set, new int[1], new double[1]));
    }
    assertStillSolves();
  }

  @Test
  void whatHighsRefusesIsAnException() {
    assertAllThrow(
        HighsException.class,
        () -> highs.setOption("no_such_option", "1"),
        () -> highs.addRows(1, ONE, ONE, new int[] {0, 2}, new int[2], TWO),
        () -> highs.changeCosts(2, new int[2], TWO));
    assertStillSolves();
  }

  @Test
  void whatHighsThrowsIsAnException() {
    long handle = Jni.create();
    // Unchecked, a negative count asks for a vector that is too long.
    assertThatThrownBy(() -> Jni.changeCosts(handle, -1, FIRST, ONE))
        .isInstanceOf(HighsException.class)
        .hasMessageContaining("length_error");
    assertThatThrownBy(() -> Jni.run(handle, () -> false, null))
        .hasMessageContaining("length_error");
    Jni.destroy(handle);
    assertStillSolves();
  }

  @Test
  void numbersReachTheirOptionsOrAreRefused() {
    highs.setOption("presolve", "off");
    highs.setOption("simplex_iteration_limit", 0);
    assertThat(highs.run(() -> false)).isNotEqualTo(ModelStatus.OPTIMAL);
    highs.setOption("simplex_iteration_limit", "100");
    highs.setOption("time_limit", "inf");
    assertAllThrow(
        HighsException.class,
        () -> highs.setOption("mip_rel_gap", "0,5"),
        () -> highs.setOption("mip_rel_gap", -1),
        () -> highs.setOption("mip_rel_gap", Double.NaN),
        () -> highs.setOption("threads", 1.5),
        () -> highs.setOption("presolve", 1),
        () -> highs.setOption("no_such_option", 1));
    assertStillSolves();
  }

  @Test
  void refusedModelLeavesAnEmptyInstance() {
    assertAllThrow(HighsException.class, () -> pass(highs, new int[] {0, 2}, new int[2], TWO));
    assertThat(highs.columnCount()).isZero();
    assertThat(highs.run(() -> false)).isNotEqualTo(ModelStatus.OPTIMAL);
    passSmallModel();
    assertStillSolves();
  }

  @Test
  void notANumberNeverReachesHighs() {
    double[] nan = {Double.NaN};
    assertAllThrow(
        IllegalArgumentException.class,
        () -> pass(highs, new int[] {0, 1}, FIRST, nan),
        () -> highs.changeRowBounds(1, FIRST, nan, ONE),
        () -> highs.changeColumnBounds(1, FIRST, ONE, nan),
        () -> highs.changeCosts(1, FIRST, nan),
        () -> highs.changeCoefficient(0, 0, Double.NaN),
        () -> highs.addRows(1, nan, ONE, new int[] {0, 1}, FIRST, ONE),
        () -> highs.addRows(1, ONE, ONE, new int[] {0, 1}, FIRST, nan));
    assertStillSolves();
  }

  @Test
  void senselessBasisIsRefusedOrRepaired() {
    for (int status : new int[] {-5, 0, 1, 99}) {
      highs.setBasis(new int[] {status, status, status});
      assertStillSolves();
    }
  }

  @Test
  void thereIsNoSolutionBeforeARunOrAfterAResize() {
    ThrowingCallable read = () -> highs.readSolution(new double[9], new double[9], new double[9]);
    assertAllThrow(IllegalStateException.class, read);
    highs.run(() -> false);
    highs.addRows(1, ONE, ONE, new int[] {0, 1}, FIRST, ONE);
    assertAllThrow(IllegalStateException.class, read, () -> highs.readBasis(new int[9]));
  }

  @Test
  void longRunStopsWhenAskedByEitherMethod() {
    for (String solver : List.of("simplex", "ipm")) {
      passLongModel(highs);
      highs.setOption("solver", solver);
      AtomicInteger asked = new AtomicInteger();
      assertThat(highs.run(() -> asked.incrementAndGet() == 2)).isEqualTo(ModelStatus.INTERRUPTED);
      assertThat(asked).hasValue(2);
    }
    passSmallModel();
    assertStillSolves();
  }

  @Test
  @DisabledOnOs(OS.MAC)
  void searchStopsInsideItsFirstLp() {
    passLongModel(highs);
    highs.setOption("presolve", "off");
    highs.setOption("mip_heuristic_run_feasibility_jump", "false");
    highs.changeIntegrality(FIRST, true);
    AtomicInteger asked = new AtomicInteger();
    assertThat(highs.run(() -> asked.incrementAndGet() == 30)).isEqualTo(ModelStatus.INTERRUPTED);
    assertThat(highs.mipBound()).as("the bound of a finished LP").isLessThanOrEqualTo(0);
    passSmallModel();
    assertStillSolves();
  }

  @Test
  void aListenerHearsOfASearchAtTheSameTicksInEveryRun() {
    List<List<String>> runs = new ArrayList<>();
    for (int run = 0; run < 2; run++) {
      Random random = new Random(1);
      int[] all = IntStream.range(0, 40).toArray();
      double[] costs = random.doubles(40, -2, -1).toArray();
      double[] ones = new double[40];
      Arrays.fill(ones, 1);
      highs.passModel(
          40,
          3,
          costs,
          new double[40],
          ones,
          new double[3],
          new double[] {25, 26, 27},
          new int[] {0, 40, 80, 120},
          IntStream.range(0, 120).map(entry -> entry % 40).toArray(),
          random.doubles(120, 1, 2).toArray());
      highs.changeIntegrality(all, true);
      List<String> news = new ArrayList<>();
      long[] ticks = {0};
      double[] last = {-INFINITY, INFINITY};
      highs.listen(
          (more, bound, point) -> {
            ticks[0] += more;
            last[0] = Double.isNaN(bound) ? last[0] : bound;
            if (point != null) {
              last[1] = IntStream.range(0, 40).mapToDouble(j -> costs[j] * point[j]).sum();
            }
            if (point != null || !Double.isNaN(bound)) {
              news.add(ticks[0] + " " + Arrays.toString(last));
            }
          });
      assertThat(highs.run(() -> false)).isEqualTo(ModelStatus.OPTIMAL);
      assertThat(last[0]).isBetween(highs.objective() - 1, highs.objective() + 1e-9);
      assertThat(last[1]).isBetween(highs.objective() - 1e-6, highs.objective() + 1e-6);
      news.add(String.valueOf(ticks[0] + highs.ticks()));
      runs.add(news);
    }
    assertThat(runs.get(0)).hasSizeGreaterThan(3).isEqualTo(runs.get(1));
  }

  /** Left alone, HiGHS compares every pair of these columns, which outlasts the test. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void searchStopsWhileItGroupsColumnsIntoCliques() {
    int rows = 100_000;
    int[] all = IntStream.range(0, 3 * rows).toArray();
    double[] ones = new double[all.length];
    Arrays.fill(ones, 1);
    double[] zeros = new double[all.length];
    double[] costs = new Random(1).doubles(all.length, -2, -1).toArray();
    int[] start = IntStream.rangeClosed(0, rows).map(row -> 3 * row).toArray();
    highs.passModel(all.length, rows, costs, zeros, ones, zeros, ones, start, all, ones);
    highs.setOption("presolve", "off");
    highs.changeIntegrality(all, true);
    AtomicInteger asked = new AtomicInteger();
    assertThat(highs.run(() -> asked.incrementAndGet() == 30)).isEqualTo(ModelStatus.INTERRUPTED);
  }

  @Test
  void closingFromInsideARunEndsItWithAnException() {
    passLongModel(highs);
    assertThatThrownBy(
            () ->
                highs.run(
                    () -> {
                      highs.close();
                      return false;
                    }))
        .hasMessageContaining("running");
    passSmallModel();
    assertStillSolves();
  }

  /** A random covering problem that takes many seconds. */
  static void passLongModel(Highs highs) {
    int size = 4000;
    int perRow = 20;
    Random random = new Random(1);
    int[] index = new int[size * perRow];
    Arrays.setAll(index, k -> k % perRow * (size / perRow) + random.nextInt(size / perRow));
    double[] far = new double[size];
    Arrays.fill(far, INFINITY);
    highs.passModel(
        size,
        size,
        random.doubles(size, 1, 2).toArray(),
        new double[size],
        far,
        random.doubles(size, 1, 2).toArray(),
        far,
        IntStream.rangeClosed(0, size).map(row -> row * perRow).toArray(),
        index,
        random.doubles(index.length, 0.1, 1).toArray());
  }

  private void assertStillSolves() {
    assertThat(highs.run(() -> false)).isEqualTo(ModelStatus.OPTIMAL);
    assertThat(highs.objective()).isCloseTo(9, within(1e-7));
  }

  private static void assertAllThrow(Class<?> kind, ThrowingCallable... calls) {
    for (int k = 0; k < calls.length; k++) {
      assertThatThrownBy(calls[k], "call %d", k + 1).isInstanceOf(kind);
    }
  }
}
