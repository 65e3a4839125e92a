package org.coppice.lp;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LatticeTest {
  /** Each row is its entries and then its right side. The leading columns are integer. */
  private static boolean isEmpty(int integers, double[]... rows) {
    LinearProgram.Builder lp = LinearProgram.builder();
    int columns = rows[0].length - 1;
    for (int j = 0; j < columns; j++) {
      lp.addColumn(0, NEGATIVE_INFINITY, POSITIVE_INFINITY);
      if (j < integers) {
        lp.markInteger(j);
      }
    }
    for (double[] row : rows) {
      for (int j = 0; j < columns; j++) {
        lp.addEntry(j, row[j]);
      }
      lp.endRow(row[columns], row[columns]);
    }
    LinearProgram program = lp.build();
    return Lattice.isEmpty(program, program.integers);
  }

  @Test
  void aRemainderIsFollowedThroughAContinuousColumn() {
    double[] multiple = {4, 0, -1, 0};
    assertThat(isEmpty(2, multiple, new double[] {0, 8, 1, -19})).isTrue();
    assertThat(isEmpty(2, multiple, new double[] {0, 8, 1, -20})).isFalse();
    assertThat(isEmpty(1, multiple, new double[] {0, 8, 1, -19})).isFalse();
  }

  @Test
  void decimalsMeanWhatTheySay() {
    assertThat(isEmpty(2, new double[] {0.2, 0.4, 0.1 + 0.5})).isFalse();
    assertThat(isEmpty(2, new double[] {0.2, 0.4, 0.7})).isTrue();
  }

  @Test
  void aResidueProvesNothing() {
    assertThat(isEmpty(2, new double[] {2, 4, 6 + 1e-10})).isFalse();
    assertThat(isEmpty(2, new double[] {2, 4, 1e-16})).isFalse();
  }

  /** Row and column operations hide the equations d x = b, and keep their verdict. */
  @Test
  void disguisedDiagonalSystemsAreJudgedRightly() {
    for (int seed = 0; seed < 2000; seed++) {
      Random random = new Random(seed);
      double[][] rows = new double[3][6];
      boolean empty = false;
      for (int i = 0; i < rows.length; i++) {
        rows[i][i] = 1 + random.nextInt(3);
        rows[i][5] = random.nextInt(13) - 6;
        empty |= rows[i][5] % rows[i][i] != 0;
      }
      for (int step = 0; step < 6; step++) {
        int column = random.nextInt(5);
        int other = (column + 1 + random.nextInt(4)) % 5;
        int times = random.nextInt(5) - 2;
        Arrays.stream(rows).forEach(row -> row[column] += times * row[other]);
        double[] target = rows[step % 3];
        double[] source = rows[(step + 1) % 3];
        int sign = random.nextInt(3) - 1;
        Arrays.setAll(target, j -> target[j] + sign * source[j]);
      }
      assertThat(isEmpty(5, rows)).as("seed %d", seed).isEqualTo(empty);
    }
  }
}
