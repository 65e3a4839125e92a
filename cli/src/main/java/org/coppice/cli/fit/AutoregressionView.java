package org.coppice.cli.fit;

import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.fit.Autoregression;

/** Shows an autoregression's equations. */
record AutoregressionView(Autoregression fit, List<Lag> lags) implements FitView {
  AutoregressionView(Autoregression fit) {
    this(fit, Lag.of(fit));
  }

  @Override
  public void addRows(Table summary) {
    int outcomes = periods().map(t -> fit.noiseProbabilities(t).length).max().orElseThrow();
    summary
        .row("Lag states", Integer.toString(lags.size()))
        .row(
            "Noise",
            (fit.isMultiplicative() ? "multiplicative, " : "additive, ") + outcomes + " outcomes");
  }

  @Override
  public Map<String, Object> json() {
    Map<String, Double> initial = new LinkedHashMap<>();
    lags.forEach(lag -> initial.put(lag.name(), fit.initialValue(lag.lag(), lag.series())));
    return ImmutableMap.of(
        "multiplicative", fit.isMultiplicative(),
        "initial_lags", initial,
        "equations",
            periods().mapToObj(t -> series().mapToObj(k -> equation(t, k)).toList()).toList(),
        "noise", periods().mapToObj(this::noise).toList());
  }

  @Override
  public void describe(Report page) {
    Table table = new Table("Period", "Series", "Forecast", "Noise's standard deviation");
    for (int t = 0; t < fit.periods().size(); t++) {
      for (int k = 0; k < fit.series().size(); k++) {
        StringBuilder sum = new StringBuilder(Text.number(fit.intercept(t, k), 4));
        coefficients(t, k)
            .forEach(
                (lag, c) ->
                    sum.append(c < 0 ? " - " : " + ")
                        .append(Text.number(Math.abs(c), 3))
                        .append(' ')
                        .append(lag));
        table.row(
            fit.periods().get(t),
            fit.series().get(k),
            sum.toString(),
            Comparison.figure(Math.sqrt(fit.noiseCovariance(t, k, k))));
      }
    }
    page.section("Equations")
        .text(
            "A value is its forecast "
                + (fit.isMultiplicative() ? "times" : "plus")
                + " noise. [t-1] marks the period before.")
        .table(table);
  }

  private Map<String, Object> equation(int period, int series) {
    return ImmutableMap.of(
        "intercept", fit.intercept(period, series), "coefficients", coefficients(period, series));
  }

  private Map<String, Double> coefficients(int period, int series) {
    Map<String, Double> byLag = new LinkedHashMap<>();
    lags.forEach(lag -> byLag.put(lag.name(), lag.in(fit, period, series)));
    byLag.values().removeIf(coefficient -> coefficient == 0);
    return byLag;
  }

  private Map<String, List<?>> noise(int period) {
    return ImmutableMap.of(
        "covariance",
            series()
                .mapToObj(k -> series().mapToObj(j -> fit.noiseCovariance(period, k, j)).toList())
                .toList(),
        "outcomes", Arrays.stream(fit.noise(period)).map(Doubles::asList).toList(),
        "probabilities", Doubles.asList(fit.noiseProbabilities(period)));
  }

  private IntStream periods() {
    return IntStream.range(0, fit.periods().size());
  }

  private IntStream series() {
    return IntStream.range(0, fit.series().size());
  }
}
