package org.coppice.cli.fit;

import com.google.common.math.PairedStatsAccumulator;
import com.google.common.math.Stats;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.coppice.fit.History;

/** The statistics of a history in one period. What its values do not determine is NaN. */
record Moments(History history) {
  double[] values(int period, int series) {
    return IntStream.range(0, history.paths().size())
        .mapToDouble(path -> history.value(path, period, series))
        .filter(Double::isFinite)
        .toArray();
  }

  double mean(int period, int series) {
    return Arrays.stream(values(period, series)).average().orElse(Double.NaN);
  }

  double deviation(int period, int series) {
    double[] values = values(period, series);
    return values.length < 2 ? Double.NaN : Stats.of(values).populationStandardDeviation();
  }

  /** Returns the correlation with the period before. */
  double persistence(int period, int series) {
    int last = history.periods().size() - 1;
    return correlation(
        path -> history.value(path, period, series),
        path ->
            period > 0
                ? history.value(path, period - 1, series)
                : path > 0 && history.isConsecutive()
                    ? history.value(path - 1, last, series)
                    : Double.NaN);
  }

  double correlation(int period, int first, int second) {
    return correlation(
        path -> history.value(path, period, first), path -> history.value(path, period, second));
  }

  private double correlation(IntToDoubleFunction first, IntToDoubleFunction second) {
    PairedStatsAccumulator pairs = new PairedStatsAccumulator();
    IntStream.range(0, history.paths().size())
        .filter(path -> Double.isFinite(first.applyAsDouble(path) + second.applyAsDouble(path)))
        .forEach(path -> pairs.add(first.applyAsDouble(path), second.applyAsDouble(path)));
    boolean varies =
        pairs.count() > 2
            && pairs.xStats().populationVariance() > 0
            && pairs.yStats().populationVariance() > 0;
    return varies ? pairs.pearsonsCorrelationCoefficient() : Double.NaN;
  }
}
