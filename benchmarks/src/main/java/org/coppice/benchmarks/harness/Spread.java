package org.coppice.benchmarks.harness;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/**
 * One figure over several runs. Each quantile is the figure of a run, the larger if it falls
 * between two, so a run that never got to its goal can count as infinity.
 */
record Spread(
    double least, double lowerQuartile, double median, double upperQuartile, double most) {
  static final List<String> NAMES =
      List.of("least", "lower_quartile", "median", "upper_quartile", "most");

  /** Returns the spread of some figures, which is unknown if one of them is. */
  static Spread of(DoubleStream figures) {
    double[] sorted = figures.sorted().toArray();
    int count = sorted.length;
    if (count == 0 || Arrays.stream(sorted).anyMatch(Double::isNaN)) {
      return new Spread(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    return new Spread(
        sorted[0], sorted[count / 4], sorted[count / 2], sorted[3 * count / 4], sorted[count - 1]);
  }

  /** Does the same for bounds. Of two lower bounds the smaller is taken, which is the worse. */
  static Spread ofBounds(DoubleStream bounds, boolean upper) {
    if (upper) {
      return of(bounds);
    }
    Spread negated = of(bounds.map(bound -> -bound));
    return new Spread(
        -negated.most,
        -negated.upperQuartile,
        -negated.median,
        -negated.lowerQuartile,
        -negated.least);
  }

  /** Returns the figures in the order of {@link #NAMES}. */
  List<Double> all() {
    return List.of(least, lowerQuartile, median, upperQuartile, most);
  }

  /** Returns, for example, "4 (3 to 9)", or the median alone if the others read the same. */
  String text(DoubleFunction<String> format) {
    String from = format.apply(least);
    String to = format.apply(most);
    return from.equals(to) ? from : format.apply(median) + " (" + from + " to " + to + ")";
  }
}
