package org.coppice.simplex;

import java.util.Objects;
import org.coppice.highs.NativeLibraries;

/** Arithmetic on long arrays with the processor's vector instructions. It rounds as Java does. */
public final class Vectors {
  private static volatile boolean loaded;

  private Vectors() {}

  /** Adds {@code a * first[k] + b * second[k]} to {@code sums[k]}, for each k of a range. */
  public static void addTwo(
      double[] sums, double a, double[] first, double b, double[] second, int from, int to) {
    Objects.checkFromToIndex(
        from, to, Math.min(sums.length, Math.min(first.length, second.length)));
    if (!loaded) {
      NativeLibraries.loadLayer();
      loaded = true;
    }
    Jni.allocated(Jni.addTwo(sums, a, first, b, second, from, to));
  }
}
