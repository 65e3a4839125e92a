package org.coppice.simplex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Searches against a plain loop over all the functions. */
class ScreenTest {
  private static final int DIMENSION = 11;
  private static final double SINGLE_PRECISION = 1e-5;

  private final SplittableRandom random = new SplittableRandom(1);

  /** Each function's slopes, and then its intercept. */
  private final List<double[]> functions = new ArrayList<>();

  private double[] point() {
    return random.doubles(DIMENSION, -1, 1).toArray();
  }

  private double[] newFunction() {
    functions.add(random.doubles(DIMENSION + 1, -1, 1).toArray());
    return functions.get(functions.size() - 1);
  }

  private double value(int member, double[] point) {
    double[] function = functions.get(member);
    return function[DIMENSION]
        + IntStream.range(0, DIMENSION).mapToDouble(k -> function[k] * point[k]).sum();
  }

  private double highest(IntStream members, double[] point) {
    return members.mapToDouble(member -> value(member, point)).max().orElse(-100);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 31, 33, 700})
  void findsTheHighestOnTheNamedShelvesBeforeAndAfterThinning(int size) {
    try (Screen screen = new Screen(point())) {
      int[] shelves = {0, 5, 63};
      for (int member = 0; member < size; member++) {
        double[] function = newFunction();
        screen.add(shelves[member % 3], function[DIMENSION], Arrays.copyOf(function, DIMENSION));
      }
      double[] at = point();
      assertThat(highest(Arrays.stream(screen.finalists(1L << 63 | 1, at)), at))
          .isCloseTo(
              highest(IntStream.range(0, size).filter(m -> m % 3 != 1), at),
              within(SINGLE_PRECISION));
      int[] kept = IntStream.range(0, size).filter(m -> m % 5 == 0).toArray();
      screen.retain(kept);
      int[] found = screen.finalists(Screen.ALL_SHELVES, at);
      assertThat(highest(Arrays.stream(found).map(m -> kept[m]), at))
          .isCloseTo(highest(Arrays.stream(kept), at), within(SINGLE_PRECISION));
      double[] slope = new double[DIMENSION];
      for (int member = 0; member < kept.length; member++) {
        assertThat(screen.read(member, slope)).isEqualTo(functions.get(kept[member])[DIMENSION]);
        assertThat(functions.get(kept[member])).startsWith(slope);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 64, 65, 900})
  void anOpenCellGetsTheHighestAndAnyOtherTheBestWithItsTagOrBetter(int size) {
    int first = 4;
    int open = 3;
    List<Cells.Cell> cells = new ArrayList<>();
    for (int tag = 0; tag < 100; tag++) {
      double[] offset = random.doubles(DIMENSION - first, -1, 1).toArray();
      cells.add(new Cells.Cell(offset, offset, tag));
    }
    try (Screen screen = new Screen(new double[DIMENSION])) {
      for (int member = 0; member < size; member++) {
        double[] function = newFunction();
        screen.set(member, -1, 0, point());
        screen.set(member, member % 100, function[DIMENSION], Arrays.copyOf(function, DIMENSION));
      }
      double[] at = point();
      int[] chosen = screen.assign(at, new Cells(first, cells, open));
      for (Cells.Cell cell : cells) {
        double[] mean = at.clone();
        Arrays.setAll(mean, k -> at[k] + (k < first ? 0 : cell.mean()[k - first]));
        IntStream rivals =
            IntStream.range(0, size)
                .filter(m -> cell.tag() < open || m % 100 == cell.tag() || m == chosen[0]);
        assertThat(value(chosen[cell.tag()], mean))
            .isGreaterThan(highest(rivals, mean) - SINGLE_PRECISION);
      }
      double[] blend = screen.blend(new int[] {0, size - 1}, new double[] {0.25, 2});
      for (int k = 0; k <= DIMENSION; k++) {
        assertThat(blend[k]).isEqualTo(0.25 * functions.get(0)[k] + 2 * functions.get(size - 1)[k]);
      }
    }
  }

  @Test
  void refusesWhatWouldReadOutsideItsMemory() {
    Screen screen = new Screen(new double[2]);
    screen.add(0, 1, new double[2]);
    assertThatThrownBy(() -> screen.add(0, 1, new double[1]))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> screen.add(Screen.SHELVES, 1, new double[2]))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> screen.retain(new int[] {1}))
        .isInstanceOf(IndexOutOfBoundsException.class);
    screen.close();
    assertThatThrownBy(() -> screen.finalists(1, new double[2]))
        .isInstanceOf(IllegalStateException.class);
  }
}
