package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.Stats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.fit.Forecast.Term;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** Chooses and estimates the forecasts of one period. */
final class LagRegression {
  private static final int HIGHEST_ORDER = 6;

  /** A column of length 1 that is this near to those before it adds nothing to them. */
  private static final double DEPENDENT = 1e-9;

  /** A forecast that can be 0 would stay there for ever. This is a share of the mean. */
  private static final double LEAST_INTERCEPT = 0.01;

  /** A lag of a series, or with the lag 0 the constant. */
  private record Regressor(int lag, int series) {}

  private static final Regressor CONSTANT = new Regressor(0, 0);

  final List<Forecast> forecasts;
  private final History history;
  private final int period;
  private final boolean multiplicative;
  private final int width;
  private int[] paths;

  LagRegression(
      History history,
      int period,
      @Nullable Integer order,
      @Nullable Boolean crossLags,
      boolean multiplicative) {
    this.history = history;
    this.period = period;
    this.multiplicative = multiplicative;
    width = history.series().size();
    int highest = order != null ? order : affordableOrder(history, period);
    int longest = history.isConsecutive() ? highest : Math.min(highest, period);
    // Candidates are compared on the same observations, and the winners get all that they can use.
    paths = history.completePaths(period - longest, period);
    long least = (Boolean.TRUE.equals(crossLags) && order != null ? width : 1) * (long) longest + 3;
    checkArgument(
        paths.length >= least,
        "too little data: an autoregression of order %s needs %s observations of period %s with"
            + " all their lags, and there are %s",
        longest,
        least,
        history.periods().get(period),
        paths.length);
    List<List<Regressor>> chosen =
        IntStream.range(0, width)
            .mapToObj(k -> choose(k, order != null ? longest : 0, longest, crossLags))
            .toList();
    int used = chosen.stream().flatMap(List::stream).mapToInt(Regressor::lag).max().orElseThrow();
    paths = history.completePaths(period - used, period);
    forecasts =
        IntStream.range(0, width)
            .mapToObj(k -> multiplicative ? positive(k, chosen.get(k)) : plain(k, chosen.get(k)))
            .toList();
  }

  /** Returns by observation and series what is left over, or the factor that is. */
  double[][] residuals() {
    RealMatrix residuals = new Array2DRowRealMatrix(paths.length, width);
    for (int k = 0; k < width; k++) {
      double[] expected = fitted(forecasts.get(k));
      double[] values = observed(k);
      double[] rests = MathArrays.ebeSubtract(values, expected);
      Arrays.setAll(rests, n -> Math.abs(rests[n]) > 1e-12 * Math.abs(values[n]) ? rests[n] : 0);
      residuals.setColumn(k, multiplicative ? factors(rests, expected) : rests);
    }
    return residuals.getData();
  }

  /**
   * Errors seldom grow quite in step with the forecast, so the factors are scaled to give errors of
   * the size that was seen. Their mean is 1.
   */
  private static double[] factors(double[] rests, double[] forecasts) {
    double[] shares = new double[rests.length];
    Arrays.setAll(shares, n -> rests[n] == 0 ? 0 : rests[n] / forecasts[n]);
    Stats stats = Stats.of(shares);
    double spread = stats.populationStandardDeviation();
    double scale =
        spread == 0
            ? 0
            : Math.min(
                MathArrays.safeNorm(rests) / MathArrays.safeNorm(forecasts) / spread,
                1 / (stats.mean() - stats.min()));
    return Arrays.stream(shares).map(share -> 1 + scale * (share - stats.mean())).toArray();
  }

  double[] means() {
    return IntStream.range(0, width)
        .mapToDouble(k -> Arrays.stream(Spreads.known(history, period, k)).average().orElseThrow())
        .toArray();
  }

  /** Each lag needs some observations, and with missing values it loses some too. */
  private static int affordableOrder(History history, int period) {
    int all = history.completePaths(period, period).length;
    int order = history.isConsecutive() ? HIGHEST_ORDER : Math.min(period, HIGHEST_ORDER);
    while (order > 0
        && history.completePaths(period - order, period).length
            < Math.max(all / 2, 3 * order + 3)) {
      order--;
    }
    return order;
  }

  private List<Regressor> choose(int series, int shortest, int longest, @Nullable Boolean cross) {
    List<List<Regressor>> candidates = new ArrayList<>();
    for (int order = shortest; order <= longest; order++) {
      if (!Boolean.TRUE.equals(cross)) {
        candidates.add(regressors(order, series, series + 1));
      }
      boolean affordable = 3L * width * order + 3 <= paths.length;
      if (cross == null ? affordable && width > 1 : cross && (affordable || order == shortest)) {
        candidates.add(regressors(order, 0, width));
      }
    }
    double[] scores = candidates.stream().mapToDouble(one -> schwarz(series, one)).toArray();
    return candidates.get(
        IntStream.range(0, scores.length)
            .boxed()
            .min(Comparator.comparingDouble(k -> scores[k]))
            .orElseThrow());
  }

  private static List<Regressor> regressors(int order, int fromSeries, int toSeries) {
    List<Regressor> all = new ArrayList<>(List.of(CONSTANT));
    for (int lag = 1; lag <= order; lag++) {
      for (int k = fromSeries; k < toSeries; k++) {
        all.add(new Regressor(lag, k));
      }
    }
    return all;
  }

  private double schwarz(int series, List<Regressor> regressors) {
    double[] values = observed(series);
    double error = MathArrays.distance(values, fitted(plain(series, regressors)));
    // Exact fits must tie, so that the shortest wins.
    double rounding = 1e-10 * MathArrays.safeNorm(values) + Double.MIN_NORMAL;
    return 2 * paths.length * Math.log(Math.max(error, rounding))
        + regressors.size() * Math.log(paths.length);
  }

  private Forecast plain(int series, List<Regressor> regressors) {
    return solve(observed(series), regressors, 0);
  }

  /** Drops what has a negative coefficient, from the longest lag on. */
  private Forecast positive(int series, List<Regressor> regressors) {
    checkArgument(
        Arrays.stream(Spreads.known(history, period, series)).allMatch(value -> value >= 0),
        "%s is negative in period %s, so its noise cannot be multiplicative",
        history.series().get(series),
        history.periods().get(period));
    double[] values = observed(series);
    double leastIntercept = LEAST_INTERCEPT * Stats.meanOf(values);
    List<Regressor> free = new ArrayList<>(regressors);
    while (true) {
      Forecast forecast = solve(values, free, free.contains(CONSTANT) ? 0 : leastIntercept);
      List<Term> negative = forecast.terms().stream().filter(t -> t.coefficient() < 0).toList();
      if (!negative.isEmpty()) {
        Term last = Collections.max(negative, Comparator.comparingInt(Term::lag));
        free.remove(new Regressor(last.lag(), last.series()));
      } else if (forecast.intercept() >= leastIntercept || !free.remove(CONSTANT)) {
        return forecast;
      }
    }
  }

  /** Least squares, with a part of the intercept fixed. */
  private Forecast solve(double[] values, List<Regressor> regressors, double base) {
    if (regressors.isEmpty()) {
      return new Forecast(base, List.of());
    }
    RealMatrix design = new Array2DRowRealMatrix(paths.length, regressors.size());
    double[] lengths = new double[regressors.size()];
    for (int k = 0; k < lengths.length; k++) {
      double[] column = column(regressors.get(k));
      lengths[k] = MathArrays.safeNorm(column);
      design.setColumn(k, lengths[k] > 0 ? MathArrays.scale(1 / lengths[k], column) : column);
    }
    QRDecomposition qr = new QRDecomposition(design);
    for (int k = 0; k < lengths.length; k++) {
      if (Math.abs(qr.getR().getEntry(k, k)) < DEPENDENT) {
        List<Regressor> rest = new ArrayList<>(regressors);
        rest.remove(k);
        return solve(values, rest, base);
      }
    }
    double[] target = Arrays.stream(values).map(value -> value - base).toArray();
    double[] solution = qr.getSolver().solve(new ArrayRealVector(target, false)).toArray();
    double intercept = base;
    List<Term> terms = new ArrayList<>();
    for (int k = 0; k < solution.length; k++) {
      Regressor one = regressors.get(k);
      // A rounding error in a matrix would only trouble the solver.
      if (Math.abs(solution[k]) <= 1e-12 * MathArrays.safeNorm(target)) {
        continue;
      }
      if (one.equals(CONSTANT)) {
        intercept += solution[k] / lengths[k];
      } else {
        terms.add(new Term(one.lag, one.series, solution[k] / lengths[k]));
      }
    }
    return new Forecast(intercept, List.copyOf(terms));
  }

  private double[] column(Regressor regressor) {
    return Arrays.stream(paths)
        .mapToDouble(
            path ->
                regressor.lag == 0 ? 1 : history.at(path, period - regressor.lag)[regressor.series])
        .toArray();
  }

  private double[] observed(int series) {
    return Arrays.stream(paths).mapToDouble(path -> history.value(path, period, series)).toArray();
  }

  private double[] fitted(Forecast forecast) {
    return Arrays.stream(paths)
        .mapToDouble(path -> forecast.at(lag -> history.at(path, period - lag)))
        .toArray();
  }
}
