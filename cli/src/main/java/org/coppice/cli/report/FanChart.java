package org.coppice.cli.report;

import com.google.common.math.Quantiles;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The spread of a quantity over time: its median, and bands that hold 50% and 90% of the paths. */
public final class FanChart extends Chart {
  private static final double NOISE = 1e-12;
  private static final MathContext DIGITS = new MathContext(8);

  private final List<double[]> points = new ArrayList<>();

  /** Starts a chart. */
  public FanChart(String title, String xLabel, String yLabel) {
    super("fan", title);
    data().putAll(Map.of("xLabel", xLabel, "yLabel", yLabel, "points", points));
  }

  /** Adds what the paths show at the next x: at least one observation. */
  public FanChart add(double x, double[] observations) {
    double[] point = {x, 5, 25, 50, 75, 95};
    for (int k = 1; k < point.length; k++) {
      double level = Quantiles.percentiles().index((int) point[k]).compute(observations);
      // Without an LP's rounding, quantities that are equal give equal charts.
      point[k] =
          Math.abs(level) < NOISE
              ? 0
              : Double.isFinite(level) ? new BigDecimal(level, DIGITS).doubleValue() : level;
    }
    points.add(point);
    return this;
  }
}
