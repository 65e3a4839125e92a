package org.coppice.cli.workshop;

import com.google.common.collect.ImmutableMap;
import com.google.common.math.Quantiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.coppice.cli.report.Chart;
import org.coppice.cli.report.FanChart;
import org.coppice.cli.report.Figures;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Route;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.Trajectories;
import org.coppice.io.files.CsvWriter;
import org.coppice.solver.ConfidenceInterval;

/** A workshop's runs in continuous time, in every format. */
public record TrajectoryView(Trajectories runs) {
  private static final int MOST_POINTS = 500;

  private Workshop workshop() {
    return runs.workshop();
  }

  /** Returns the mean cost and its interval, in a sentence. */
  public String summary() {
    return "Cost in continuous time: "
        + Figures.estimate(runs.interval()).text()
        + " (95% interval, from "
        + Text.count(runs.pathCount())
        + " paths).";
  }

  /** Adds a fan chart for each part, and for the buffers of each route together. */
  void addCharts(Report report) {
    List<Chart> charts = new ArrayList<>();
    for (Part part : workshop().parts()) {
      charts.add(fan("Surplus of " + part + " (below 0: backlog)", List.of(part.name())));
    }
    for (Route route : workshop().routes()) {
      List<String> buffers =
          IntStream.range(0, route.operations().size()).mapToObj(route::buffer).toList();
      if (!staysEmpty(buffers)) {
        charts.add(fan("Work in process on route " + route, buffers));
      }
    }
    report.charts(charts.toArray(Chart[]::new));
  }

  /** Writes a row for each path and period: its cost, and the stocks at its end. */
  public void writeCsv(CsvWriter csv) throws IOException {
    Workshop workshop = workshop();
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

  private FanChart fan(String title, List<String> stocks) {
    Workshop workshop = workshop();
    double initial =
        stocks.stream().mapToDouble(s -> Quantities.of(workshop.initialStocks(), s)).sum();
    FanChart chart =
        new FanChart(title, WorkshopView.timeLabel(workshop, "Time"), "Parts")
            .add(0, new double[] {initial});
    int stride = 1 + workshop.periods() / MOST_POINTS;
    double time = 0;
    for (int period = 0; period < workshop.periods(); period++) {
      time += workshop.step(period);
      if ((workshop.periods() - 1 - period) % stride == 0) {
        chart.add(time, levels(period, stocks));
      }
    }
    return chart;
  }

  private boolean staysEmpty(List<String> stocks) {
    return IntStream.range(0, workshop().periods())
        .allMatch(period -> Quantiles.percentiles().index(95).compute(levels(period, stocks)) == 0);
  }

  private double[] levels(int period, List<String> stocks) {
    return IntStream.range(0, runs.pathCount())
        .mapToDouble(path -> stocks.stream().mapToDouble(s -> runs.stock(path, period, s)).sum())
        .map(Quantities::clean)
        .toArray();
  }
}
