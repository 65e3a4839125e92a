package org.coppice.simplex;

import java.util.Objects;

/**
 * A sparse matrix by rows. Row i has the entries from {@code start[i]} up to {@code start[i + 1]},
 * and no column twice.
 */
public record Matrix(int[] start, int[] column, double[] value) {
  public int rows() {
    return start.length - 1;
  }

  void check(int columns) {
    Jni.require(start.length > 0 && start[0] == 0, "the first row must start at 0");
    for (int row = 0; row < rows(); row++) {
      checkRow(start[row], start[row + 1], column, value, columns);
    }
  }

  static void checkRow(int from, int to, int[] column, double[] value, int columns) {
    Objects.checkFromToIndex(from, to, Math.min(column.length, value.length));
    for (int entry = from; entry < to; entry++) {
      Objects.checkIndex(column[entry], columns);
    }
  }
}
