package org.coppice.highs;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The functions of {@code highs_jni.c}. They check nothing; {@link Highs} does. */
final class Jni {
  static final int ERROR = -1;
  static final int INTEGER_OPTION = 1;
  static final int REAL_OPTION = 2;

  private Jni() {}

  static native @Nullable String link(String highsPath);

  static native String version();

  static native long create();

  static native void destroy(long handle);

  static native int optionType(long handle, String name);

  static native int setNumberOption(long handle, String name, boolean integer, double value);

  static native int setTextOption(long handle, String name, String value);

  static native int passModel(
      long handle,
      int columns,
      int rows,
      double[] cost,
      double[] lower,
      double[] upper,
      double[] rowLower,
      double[] rowUpper,
      int[] start,
      int[] index,
      double[] value);

  static native int columnCount(long handle);

  static native int rowCount(long handle);

  static native int changeBounds(
      long handle, boolean ofRows, int count, int[] set, double[] lower, double[] upper);

  static native int changeCosts(long handle, int count, int[] set, double[] cost);

  static native int changeIntegrality(long handle, int count, int[] set, int[] kinds);

  static native int changeCoefficient(long handle, int row, int column, double value);

  static native int addRows(
      long handle,
      int count,
      double[] lower,
      double[] upper,
      int[] start,
      int[] index,
      double[] value);

  static native int deleteRows(long handle, int count, int[] set);

  static native int run(long handle, BooleanSupplier stop, Highs.@Nullable Listener listener);

  static native long ticks(long handle);

  static native int clearSolver(long handle);

  static native double objective(long handle);

  static native double mipBound(long handle);

  static native int readSolution(long handle, double[] primal, double[] activity, double[] duals);

  static native int transferBasis(long handle, boolean intoHighs, int[] statuses);

  static native int readInverse(long handle, int count, int[] set, int[] basic, double[] inverse);
}
