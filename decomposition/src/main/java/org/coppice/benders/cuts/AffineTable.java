package org.coppice.benders.cuts;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import org.coppice.simplex.Vectors;

/**
 * Many affine functions, stored by coordinate so that evaluating all of them is a few tight loops,
 * and the zeros of a point cost nothing. Several threads may read at once.
 */
public final class AffineTable {
  /** From this many functions on, vector instructions repay the call to native code. */
  private static final int FEWEST_FOR_VECTORS = 192;

  private double[] intercepts = {};

  /** A coordinate in which every function is flat has an empty array. */
  private double[][] slopes = {};

  private int size;

  public int size() {
    return size;
  }

  /** Replaces a function, or adds one if {@code position} is the size. */
  public void set(int position, double intercept, double[] slope) {
    if (size == 0) {
      slopes = new double[slope.length][0];
    }
    if (position == intercepts.length) {
      intercepts = Arrays.copyOf(intercepts, Math.max(4, size + size / 2));
    }
    size = Math.max(size, position + 1);
    intercepts[position] = intercept;
    for (int k = 0; k < slope.length; k++) {
      if (slopes[k].length > 0 || slope[k] != 0) {
        if (slopes[k].length < intercepts.length) {
          slopes[k] = Arrays.copyOf(slopes[k], intercepts.length);
        }
        slopes[k][position] = slope[k];
      }
    }
  }

  /** Evaluates the functions from {@code from} on into {@code scan}. */
  public void evaluate(double[] point, int from, Scan scan) {
    scan.best = -1;
    scan.bestValue = Double.NEGATIVE_INFINITY;
    if (from >= size) {
      return;
    }
    double[] values = DoubleArrays.grow(scan.values, size, 0);
    scan.values = values;
    System.arraycopy(intercepts, from, values, from, size - from);
    int waiting = -1;
    for (int k = 0; k < slopes.length; k++) {
      if (slopes[k].length > 0 && point[k] != 0) {
        if (waiting >= 0) {
          addTwo(values, point[waiting], slopes[waiting], point[k], slopes[k], from);
        }
        waiting = waiting >= 0 ? -1 : k;
      }
    }
    if (waiting >= 0) {
      addTwo(values, point[waiting], slopes[waiting], 0, slopes[waiting], from);
    }
    scan.findBest(from, size);
  }

  /** Two coordinates at a time halve the traffic to the sums. */
  private void addTwo(
      double[] sums,
      double first,
      double[] firstSlopes,
      double second,
      double[] secondSlopes,
      int from) {
    int end = size;
    if (end - from >= FEWEST_FOR_VECTORS) {
      Vectors.addTwo(sums, first, firstSlopes, second, secondSlopes, from, end);
      return;
    }
    for (int k = from; k < end; k++) {
      sums[k] += first * firstSlopes[k] + second * secondSlopes[k];
    }
  }

  /** The result of an evaluation, and its reusable buffer. */
  public static final class Scan {
    public double[] values = {};

    /** The position of the largest function; -1 if there was none. */
    public int best;

    public double bestValue;

    /** Finds the largest of some values, of which there must be one. */
    public void findBest(int from, int to) {
      int position = from;
      double largest = values[from];
      for (int k = from + 1; k < to; k++) {
        if (values[k] > largest) {
          position = k;
          largest = values[k];
        }
      }
      best = position;
      bestValue = largest;
    }
  }
}
