package org.coppice.checker;

import java.util.Arrays;

/** A sparse vector. Values at the same index add up. */
record Sparse(int[] indices, double[] values) {
  private static final Sparse EMPTY = new Sparse(new int[0], new double[0]);

  int size() {
    return indices.length;
  }

  int index(int position) {
    return indices[position];
  }

  double value(int position) {
    return values[position];
  }

  /** Collects one vector after another. */
  static final class Builder {
    private int[] indices = new int[16];
    private double[] values = new double[16];
    private int size;

    void add(int index, double value) {
      if (size == indices.length) {
        indices = Arrays.copyOf(indices, 2 * size);
        values = Arrays.copyOf(values, 2 * size);
      }
      indices[size] = index;
      values[size++] = value;
    }

    /** Returns the vector so far, and starts the next. */
    Sparse take() {
      Sparse vector =
          size == 0 ? EMPTY : new Sparse(Arrays.copyOf(indices, size), Arrays.copyOf(values, size));
      size = 0;
      return vector;
    }
  }
}
