package org.coppice.cli.report;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Curves over one pair of axes. A value that is not finite leaves a gap, and a curve of such values
 * is left out.
 */
public final class LineChart extends Chart {
  private final List<Map<String, Object>> series = new ArrayList<>();

  /** Starts a chart. */
  public LineChart(String title, String xLabel, String yLabel) {
    super("lines", title);
    data().putAll(Map.of("xLabel", xLabel, "yLabel", yLabel, "series", series));
  }

  /** Adds a solid curve. */
  public LineChart line(String name, double[] x, double[] y) {
    return add("line", name, x, y);
  }

  /** Adds a dashed curve, such as a reference. */
  public LineChart dashed(String name, double[] x, double[] y) {
    return add("dashed", name, x, y);
  }

  /** Adds a curve that holds each value until the next x. */
  public LineChart steps(String name, double[] x, double[] y) {
    return add("steps", name, x, y);
  }

  /** Shades what lies between two curves, in the colour of the curve of the same name. */
  public LineChart band(String name, double[] x, double[] low, double[] high) {
    return add("band", name, Doubles.concat(x, reversed(x)), Doubles.concat(low, reversed(high)));
  }

  /** Adds unconnected points. */
  public LineChart points(String name, double[] x, double[] y) {
    return add("points", name, x, y);
  }

  /** Makes the horizontal axis logarithmic. */
  public LineChart logX() {
    data().put("logX", true);
    return this;
  }

  /** Makes the vertical axis logarithmic. */
  public LineChart logY() {
    data().put("logY", true);
    return this;
  }

  private static double[] reversed(double[] values) {
    double[] copy = values.clone();
    Doubles.reverse(copy);
    return copy;
  }

  private LineChart add(String style, String name, double[] x, double[] y) {
    checkArgument(x.length == y.length, "%s needs as many x as y values", name);
    if (Arrays.stream(y).anyMatch(Double::isFinite)) {
      series.add(Map.of("style", style, "name", name, "x", x.clone(), "y", y.clone()));
    }
    return this;
  }
}
