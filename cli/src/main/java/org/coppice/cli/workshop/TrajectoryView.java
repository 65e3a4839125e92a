package org.coppice.cli.workshop;

import com.google.common.collect.ImmutableMap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.cli.report.Chart;
import org.coppice.cli.report.FanChart;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.Trajectories;
import org.coppice.io.files.CsvWriter;
import org.coppice.solver.ConfidenceInterval;

/** A workshop's runs in continuous time, in every format. */
public record TrajectoryView(Workshop workshop, Trajectories runs) {
  /** Returns the mean cost and its interval, in a sentence. */
  public String summary() {
    ConfidenceInterval interval = runs.interval();
    return "Cost in continuous time: "
        + Quantities.text(interval.mean())
        + " (95% interval "
        + Quantities.text(interval.lower())
        + " to "
        + Quantities.text(interval.upper())
        + ", from "
        + Text.count(runs.pathCount())
        + " paths).";
  }

  /** Adds a fan chart for each stock that is ever held or owed. */
  public void describe(Report report) {
    List<Chart> charts = new ArrayList<>();
    workshop
        .initialStocks()
        .forEach(
            (stock, initial) -> {
              if (initial != 0 || !staysEmpty(stock)) {
                charts.add(fan(stock, initial));
              }
            });
    report.section("In continuous time").text(summary()).charts(charts.toArray(Chart[]::new));
  }

  /** Writes a row for each path and period: its cost, and the stocks at its end. */
  public void writeCsv(CsvWriter csv) throws IOException {
    List<String> stocks = List.copyOf(workshop.initialStocks().keySet());
    List<Object> header = new ArrayList<>(List.of("path", "period", "time", "cost"));
    stocks.forEach(stock -> header.add("stock[" + stock + "]"));
    csv.row(header);
    for (int path = 0; path < runs.pathCount(); path++) {
      double time = 0;
      for (int period = 0; period < workshop.periods(); period++) {
        time += workshop.step(period);
        List<Object> row =
            new ArrayList<>(List.of(path + 1, period + 1, time, runs.cost(path, period)));
        for (String stock : stocks) {
          row.add(runs.stock(path, period, stock));
        }
        csv.row(row);
      }
    }
  }

  Map<String, Object> json() {
    ConfidenceInterval interval = runs.interval();
    return ImmutableMap.of(
        "paths", runs.pathCount(),
        "cost", interval.mean(),
        "confidence_interval", List.of(interval.lower(), interval.upper()));
  }

  private FanChart fan(String stock, double initial) {
    FanChart chart = new FanChart(stock, "Time", "Level").add(0, new double[] {initial});
    double time = 0;
    for (int period = 0; period < workshop.periods(); period++) {
      time += workshop.step(period);
      chart.add(time, levels(period, stock));
    }
    return chart;
  }

  private boolean staysEmpty(String stock) {
    return IntStream.range(0, workshop.periods())
        .allMatch(period -> Arrays.stream(levels(period, stock)).allMatch(level -> level == 0));
  }

  private double[] levels(int period, String stock) {
    return IntStream.range(0, runs.pathCount())
        .mapToDouble(path -> Quantities.clean(runs.stock(path, period, stock)))
        .toArray();
  }
}
