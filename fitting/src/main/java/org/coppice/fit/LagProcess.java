package org.coppice.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;

/** The equations of an autoregression, wherever it starts. */
record LagProcess(
    List<String> series,
    List<String> periods,
    boolean repeats,
    List<Season> seasons,
    boolean multiplicative) {
  /** Noise from further back has faded, or is too unlikely to be all of one sign. */
  private static final int MEMORY = 50;

  LagProcess(History history, List<Season> seasons, boolean multiplicative) {
    this(history.series(), history.periods(), history.isConsecutive(), seasons, multiplicative);
  }

  /** Returns the season of a step, which may lie in another path. */
  Season season(int step) {
    return seasons.get(Math.floorMod(step, seasons.size()));
  }

  int depth(int lagged) {
    return seasons.stream()
        .flatMap(season -> season.forecasts().stream())
        .flatMap(forecast -> forecast.terms().stream())
        .filter(term -> term.series() == lagged)
        .mapToInt(Forecast.Term::lag)
        .max()
        .orElse(0);
  }

  int order() {
    return IntStream.range(0, series.size()).map(this::depth).max().orElseThrow();
  }

  double[] draw(int step, IntFunction<double[]> lags, RandomGenerator random) {
    double[] noise = season(step).noise().draw(random);
    double[] values = new double[noise.length];
    for (int k = 0; k < values.length; k++) {
      double forecast = season(step).forecasts().get(k).at(lags);
      values[k] = multiplicative ? forecast * noise[k] : forecast + noise[k];
    }
    return values;
  }

  /** Returns the series that some run of noise makes negative, though the history's never are. */
  List<String> turningNegative(History history) {
    int order = order();
    return IntStream.range(0, multiplicative ? 0 : series.size())
        .filter(
            k ->
                IntStream.range(0, periods.size())
                    .allMatch(
                        t -> Arrays.stream(Spreads.known(history, t, k)).allMatch(x -> x >= 0)))
        .filter(k -> IntStream.range(0, periods.size()).anyMatch(t -> least(t, k, order) < -1e-9))
        .mapToObj(series::get)
        .toList();
  }

  /** A value is linear in the earlier noise, so each period's worst outcome can be taken alone. */
  private double least(int period, int target, int order) {
    double[][] weights = new double[MEMORY + order][series.size()];
    weights[0][target] = 1;
    double sum = 0;
    for (int back = 0; back < weights.length; back++) {
      Season season = season(period - back);
      double[] own = weights[back];
      if (back >= MEMORY) {
        sum += MathArrays.linearCombination(own, season.means());
        continue;
      }
      sum +=
          Arrays.stream(season.noise().outcomes())
              .mapToDouble(outcome -> MathArrays.linearCombination(own, outcome))
              .min()
              .orElseThrow();
      for (int k = 0; k < own.length; k++) {
        sum += own[k] * season.forecasts().get(k).intercept();
        for (Forecast.Term term : season.forecasts().get(k).terms()) {
          weights[back + term.lag()][term.series()] += own[k] * term.coefficient();
        }
      }
    }
    return sum;
  }
}
