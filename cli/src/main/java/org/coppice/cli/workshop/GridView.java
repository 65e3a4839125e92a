package org.coppice.cli.workshop;

import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.math.Quantiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.coppice.cli.report.Chart;
import org.coppice.cli.report.HeatMap;
import org.coppice.cli.report.LineChart;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Rates;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.Grid;
import org.coppice.flowcontrol.policy.GridPoint;
import org.coppice.flowcontrol.policy.GridPolicy;
import org.coppice.io.files.CsvWriter;
import org.coppice.solver.Status;

/** A solved grid in every format. */
record GridView(Workshop workshop, GridPolicy policy) {
  private static final double SAME_COST = 1e-5;

  /** The default gap leaves so many digits known. */
  private static final int COST_DIGITS = 6;

  Stream<GridPoint> points() {
    return policy.states().stream().flatMap(state -> policy.points(state).stream());
  }

  Status status() {
    return WorkshopCommand.worst(points().map(GridPoint::status));
  }

  String summary() {
    long proved = points().filter(point -> point.status() == Status.OPTIMAL).count();
    GridPoint best = best(workshop.initialState());
    return Text.count((double) proved)
        + " of "
        + Text.count((double) points().count())
        + " points proved optimal. Least cost: "
        + Text.number(best.cost(), COST_DIGITS)
        + ", at "
        + place(best)
        + ".";
  }

  GridPoint best(MachineState state) {
    return Collections.min(policy.points(state), Comparator.comparingDouble(GridPoint::cost));
  }

  void print(GridPoint point, PrintWriter out) {
    out.println(
        Text.printable(
            "Nearest point: " + place(point) + ". Cost: " + Text.number(point.cost()) + "."));
    WorkshopView.print(
        WorkshopView.rates(
            workshop.withInitialState(point.state()),
            point.rates(),
            point.stocksAfter(),
            point.status() == Status.OPTIMAL),
        out);
  }

  static Map<String, Object> json(GridPoint point) {
    return ImmutableMap.of(
        "down", point.state().listDown(),
        "stocks", point.stocks(),
        "status", point.status(),
        "cost", point.cost(),
        "lower_bound", point.lowerBound(),
        "production", point.rates().production(),
        "release", point.rates().release(),
        "processing", point.rates().processing());
  }

  void writeCsv(CsvWriter csv) throws IOException {
    writeCsv(csv, points().toList());
  }

  static void writeCsv(CsvWriter csv, List<GridPoint> points) throws IOException {
    Rates sample = points.get(0).rates();
    List<Object> header = new ArrayList<>(List.of("machines"));
    header.addAll(columns("initial", points.get(0).stocks().keySet()));
    header.addAll(List.of("status", "cost", "lower_bound"));
    header.addAll(columns("production", sample.production().keySet()));
    header.addAll(columns("release", sample.release().keySet()));
    header.addAll(columns("processing", sample.processing().keySet()));
    csv.row(header);
    for (GridPoint point : points) {
      List<Object> row = new ArrayList<>(List.of(point.state()));
      row.addAll(point.stocks().values());
      row.addAll(List.of(Text.name(point.status()), point.cost(), point.lowerBound()));
      row.addAll(point.rates().production().values());
      row.addAll(point.rates().release().values());
      row.addAll(point.rates().processing().values());
      csv.row(row);
    }
  }

  void describe(Report report) {
    report.text(summary());
    if (status() != Status.OPTIMAL) {
      report.note("Not every cost is proved. The CSV gives each point's status and lower bound.");
    }
    if (movingAxes().size() > 2) {
      report.note(
          "Stocks that a chart does not show are at the point nearest their initial level.");
    }
    for (MachineState state : policy.states()) {
      List<Chart> charts = new ArrayList<>();
      for (Part part : workshop.parts()) {
        charts.add(chart("Production rate of " + part, state, production(part.name())));
      }
      charts.add(chart("Expected cost", state, GridPoint::cost));
      if (movingAxes().size() > 1) {
        charts.add(plateau(state));
      }
      report.section("Machines: " + state).charts(charts.toArray(Chart[]::new));
    }
  }

  /** Draws the bottom of the cost, which the steep sides would leave all in one colour. */
  Chart plateau(MachineState state) {
    double least = best(state).cost();
    double[] excess = policy.points(state).stream().mapToDouble(p -> p.cost() - least).toArray();
    double[] above = Arrays.stream(excess).filter(e -> e > SAME_COST * least).toArray();
    double quartile = above.length == 0 ? 1 : Quantiles.quartiles().index(1).compute(above);
    double cap = Double.parseDouble(Text.number(quartile, 1));
    String title = "Cost above the least, up to " + Quantities.text(cap);
    return chart(title, state, point -> Math.min(cap, point.cost() - least));
  }

  static ToDoubleFunction<GridPoint> production(String part) {
    return point -> Quantities.of(point.rates().production(), part);
  }

  /** Draws a quantity over the first two axes that have several values, or over the only one. */
  Chart chart(String title, MachineState state, ToDoubleFunction<GridPoint> quantity) {
    Grid grid = policy.grid();
    List<Integer> axes = movingAxes();
    int across = axes.isEmpty() ? 0 : axes.get(0);
    double[] x = grid.values(across);
    String xLabel = "Initial " + grid.stocks().get(across);
    if (axes.size() < 2) {
      double[] y = along(state, across, workshop.initialStocks(), quantity);
      return new LineChart(title, xLabel, title).line(title, x, y);
    }
    int up = axes.get(1);
    double[][] values = new double[x.length][];
    Map<String, Double> stocks = new HashMap<>(workshop.initialStocks());
    for (int i = 0; i < x.length; i++) {
      stocks.put(grid.stocks().get(across), x[i]);
      values[i] = along(state, up, stocks, quantity);
    }
    return new HeatMap(
        title, xLabel, x, "Initial " + grid.stocks().get(up), grid.values(up), values);
  }

  /** Returns a quantity along one axis, with the other stocks held. */
  double[] along(
      MachineState state,
      int axis,
      Map<String, Double> held,
      ToDoubleFunction<GridPoint> quantity) {
    Map<String, Double> stocks = new HashMap<>(held);
    return Arrays.stream(policy.grid().values(axis))
        .map(
            level -> {
              stocks.put(policy.grid().stocks().get(axis), level);
              return Quantities.clean(quantity.applyAsDouble(policy.nearest(state, stocks)));
            })
        .toArray();
  }

  private List<Integer> movingAxes() {
    List<Integer> axes = new ArrayList<>();
    for (int axis = 0; axis < policy.grid().stocks().size(); axis++) {
      if (policy.grid().values(axis).length > 1) {
        axes.add(axis);
      }
    }
    return axes;
  }

  private static String place(GridPoint point) {
    Map<String, String> levels = Maps.transformValues(point.stocks(), Quantities::text);
    return Joiner.on(", ").withKeyValueSeparator(" = ").join(levels) + " (" + point.state() + ")";
  }

  private static List<String> columns(String role, Collection<String> names) {
    return names.stream().map(name -> role + "[" + name + "]").toList();
  }
}
