package org.coppice.fit;

import com.google.common.math.Stats;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Standard deviations, by which series in different units are compared. */
final class Spreads {
  private Spreads() {}

  /** Returns the known values of a series in a period. */
  static double[] known(History history, int period, int series) {
    return IntStream.range(0, history.paths().size())
        .mapToDouble(path -> history.value(path, period, series))
        .filter(value -> !Double.isNaN(value))
        .toArray();
  }

  /** Returns that of each coordinate of some points. */
  static double[] of(double[][] points) {
    return IntStream.range(0, points[0].length)
        .mapToDouble(k -> of(Arrays.stream(points).mapToDouble(point -> point[k]).toArray()))
        .toArray();
  }

  /** Returns that of each series around its periods' means. */
  static double[] pooled(History history) {
    return IntStream.range(0, history.series().size())
        .mapToDouble(
            series ->
                Math.sqrt(
                    IntStream.range(0, history.periods().size())
                        .mapToDouble(t -> Math.pow(of(known(history, t, series)), 2))
                        .average()
                        .orElseThrow()))
        .toArray();
  }

  /** Returns {@link #pooled} as multiples of the first that is not 0. */
  static double[] relative(History history) {
    double[] spreads = pooled(history);
    double unit = Arrays.stream(spreads).filter(spread -> spread > 0).findFirst().orElse(1);
    return Arrays.stream(spreads).map(spread -> spread / unit).toArray();
  }

  /** Returns the squared distance between two points, in units of the spreads that are not 0. */
  static double square(double[] first, double[] second, double[] spreads) {
    double sum = 0;
    for (int k = 0; k < spreads.length; k++) {
      double difference = spreads[k] > 0 ? (first[k] - second[k]) / spreads[k] : 0;
      sum += difference * difference;
    }
    return sum;
  }

  /** What differs by rounding alone has no spread, or scaling would blow that up. */
  private static double of(double[] values) {
    double spread = values.length == 0 ? 0 : Stats.of(values).populationStandardDeviation();
    return values.length > 0 && spread > 1e-12 * Math.abs(values[0]) ? spread : 0;
  }
}
