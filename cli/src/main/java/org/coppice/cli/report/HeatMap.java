package org.coppice.cli.report;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.Map;

/** A quantity over a grid. */
public final class HeatMap extends Chart {
  /** Creates a map in which {@code values[i][j]} belongs to {@code x[i]} and {@code y[j]}. */
  public HeatMap(
      String title, String xLabel, double[] x, String yLabel, double[] y, double[][] values) {
    super("heat", title);
    checkArgument(
        values.length == x.length && Arrays.stream(values).allMatch(v -> v.length == y.length),
        "the values do not match the grid");
    data().putAll(Map.of("xLabel", xLabel, "x", x, "yLabel", yLabel, "y", y, "values", values));
  }
}
