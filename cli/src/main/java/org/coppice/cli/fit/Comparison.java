package org.coppice.cli.fit;

import com.google.common.base.Ascii;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.coppice.cli.report.Chart;
import org.coppice.cli.report.FanChart;
import org.coppice.cli.report.LineChart;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.fit.Fit;
import org.coppice.fit.History;
import org.jspecify.annotations.Nullable;

/** Sets the statistics of paths drawn from a fit against those of the data. */
final class Comparison {
  static final int MOST_SERIES = 12;
  private static final int SAMPLED_VALUES = 2_000_000;
  private static final int MOST_PATHS = 10_000;

  private record Statistic(String key, String title, Measure measure) {}

  private interface Measure {
    double of(Moments moments, int period, int series);
  }

  private static final List<Statistic> STATISTICS =
      List.of(
          new Statistic("mean", "Mean", Moments::mean),
          new Statistic("standard_deviation", "Standard deviation", Moments::deviation),
          new Statistic("autocorrelation", "Autocorrelation", Moments::persistence));

  private final List<String> series;
  private final int periods;
  private final Map<String, Moments> sources = new LinkedHashMap<>();

  Comparison(History training, @Nullable History heldOut, Fit fit, long seed) {
    series = training.series();
    periods = training.periods().size();
    int paths = Math.max(100, Math.min(MOST_PATHS, SAMPLED_VALUES / periods / series.size()));
    sources.put("Data", new Moments(training));
    sources.put("Fit", new Moments(fit.sample(paths, seed)));
    if (heldOut != null) {
      sources.put("Held out", new Moments(heldOut));
    }
  }

  /** Returns the statistics, averaged over the periods. */
  Table table() {
    Table table = newTable("Series", "Statistic");
    for (int k = 0; k < series.size(); k++) {
      int own = k;
      for (Statistic statistic : STATISTICS) {
        List<Object> cells = new ArrayList<>(List.of(series.get(k), statistic.title));
        sources.values().forEach(one -> cells.add(average(t -> statistic.measure.of(one, t, own))));
        table.row(cells.toArray());
      }
    }
    return table;
  }

  /** Returns the statistics by source, series and name, each with a value for every period. */
  Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    sources.forEach(
        (source, moments) -> {
          Map<String, Object> bySeries = new LinkedHashMap<>();
          for (int k = 0; k < series.size(); k++) {
            int own = k;
            Map<String, Object> named = new LinkedHashMap<>();
            STATISTICS.forEach(
                s ->
                    named.put(s.key, Doubles.asList(byPeriod(t -> s.measure.of(moments, t, own)))));
            bySeries.put(series.get(k), named);
          }
          json.put(Ascii.toLowerCase(source).replace(' ', '_'), bySeries);
        });
    return json;
  }

  void describe(Report page) {
    page.section("The fit against the data")
        .text(
            "The fit's figures come from paths that are drawn from it. Each figure is taken across"
                + " the paths in one period, and the tables average them over the periods. The"
                + " autocorrelation is that with the period before.")
        .table(table());
    int shown = Math.min(series.size(), MOST_SERIES);
    if (shown > 1) {
      page.details("Correlations between the series", correlations(shown));
    }
    if (shown < series.size()) {
      page.note("The charts show the first " + shown + " series.");
    }
    for (int k = 0; k < shown; k++) {
      page.section(series.get(k)).charts(charts(k).toArray(new Chart[0]));
    }
  }

  private List<Chart> charts(int own) {
    List<Chart> charts = new ArrayList<>();
    LineChart distribution =
        new LineChart("Distribution over all periods", series.get(own), "Share at or below");
    sources.forEach(
        (source, moments) -> {
          double[] sorted =
              IntStream.range(0, periods)
                  .mapToObj(t -> moments.values(t, own))
                  .flatMapToDouble(Arrays::stream)
                  .sorted()
                  .toArray();
          double[] levels =
              IntStream.rangeClosed(1, sorted.length == 0 ? 0 : 200)
                  .mapToDouble(n -> n / 200.0)
                  .toArray();
          distribution.steps(
              source,
              Arrays.stream(levels)
                  .map(level -> sorted[(int) Math.ceil(level * sorted.length) - 1])
                  .toArray(),
              levels);
          if (periods > 1 && charts.size() < 2) {
            charts.add(fan(source, moments, own));
          }
        });
    double[] x = byPeriod(t -> t + 1);
    for (Statistic statistic : periods > 1 ? STATISTICS : List.<Statistic>of()) {
      LineChart chart = new LineChart(statistic.title, "Period", "");
      sources.forEach(
          (source, one) -> chart.line(source, x, byPeriod(t -> statistic.measure.of(one, t, own))));
      charts.add(chart);
    }
    charts.add(distribution);
    return charts;
  }

  private FanChart fan(String source, Moments moments, int own) {
    FanChart fan = new FanChart(source, "Period", series.get(own));
    IntStream.range(0, periods).forEach(t -> fan.add(t + 1, moments.values(t, own)));
    return fan;
  }

  private Table correlations(int count) {
    Table table = newTable("Series", "With");
    for (int k = 0; k < count; k++) {
      for (int j = k + 1; j < count; j++) {
        int first = k;
        int second = j;
        List<Object> cells = new ArrayList<>(List.of(series.get(k), series.get(j)));
        sources.values().forEach(one -> cells.add(average(t -> one.correlation(t, first, second))));
        table.row(cells.toArray());
      }
    }
    return table;
  }

  private Table newTable(String... first) {
    List<String> headings = new ArrayList<>(List.of(first));
    headings.addAll(sources.keySet());
    return new Table(headings.toArray(new String[0]));
  }

  private double[] byPeriod(IntToDoubleFunction value) {
    return IntStream.range(0, periods).mapToDouble(value).toArray();
  }

  private Table.Figure average(IntToDoubleFunction value) {
    return figure(
        Arrays.stream(byPeriod(value)).filter(Double::isFinite).average().orElse(Double.NaN));
  }

  static Table.Figure figure(double value) {
    return new Table.Figure(Text.number(value, 4));
  }
}
