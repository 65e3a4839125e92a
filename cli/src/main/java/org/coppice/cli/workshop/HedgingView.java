package org.coppice.cli.workshop;

import static org.coppice.cli.workshop.Quantities.shown;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import com.google.common.primitives.Doubles;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.cli.report.LineChart;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.HedgingPoint;
import org.coppice.io.files.CsvWriter;
import org.coppice.solver.Status;

/** Hedging points by machine state, and a hedging curve that may be empty, in every format. */
record HedgingView(Workshop workshop, List<HedgingPoint> points, List<HedgingPoint> curve) {
  private static final String LEGEND =
      "The policy steers to the hedging levels. From stocks on the plateau, one period reaches"
          + " them.";

  void print(PrintWriter out) {
    for (HedgingPoint point : points) {
      out.println(Text.printable(summary(point)));
      levels(point).print(out);
      out.println();
    }
    if (!curve.isEmpty()) {
      out.println(Text.printable(curveTitle()) + ":");
      curveTable().print(out);
      out.println();
    }
    out.println(LEGEND);
  }

  void describe(Report report) {
    report.text(LEGEND);
    if (!curve.isEmpty()) {
      LineChart chart = new LineChart("Hedging levels", "Time to go", "Level");
      // A level holds throughout its period, so from the time to go at that period's end.
      double[] times = Doubles.concat(new double[] {0}, timesToGo());
      for (String stock : stocksHeld()) {
        double[] levels = curveOf(stock);
        chart.steps(stock, times, Doubles.concat(levels, new double[] {levels[levels.length - 1]}));
      }
      report.section(curveTitle()).charts(chart).table(curveTable());
    }
    report.section("Hedging points by machine state");
    points.forEach(point -> report.text(summary(point)).table(levels(point)));
  }

  Map<String, Object> json() {
    double[] times = timesToGo();
    return ImmutableMap.of(
        "points",
        points.stream().map(p -> json(p, workshop.periods(), workshop.horizon())).toList(),
        "curve",
        IntStream.range(0, curve.size())
            .mapToObj(k -> json(curve.get(k), k + 1, times[k]))
            .toList());
  }

  private static Map<String, Object> json(HedgingPoint point, int periods, double time) {
    return ImmutableMap.of(
        "down", point.state().machinesDown(),
        "periods_to_go", periods,
        "time_to_go", time,
        "status", point.status(),
        "cost", point.cost(),
        "sustainable", point.isSustainable(),
        "tied", point.isTied(),
        "levels", point.levels(),
        "plateau",
            Maps.toMap(
                point.levels().keySet(),
                stock -> List.of(point.plateauFrom(stock), point.plateauTo(stock))));
  }

  void writeCsv(CsvWriter csv) throws IOException {
    csv.row(
        "machines",
        "periods_to_go",
        "time_to_go",
        "status",
        "cost",
        "stock",
        "level",
        "plateau_from",
        "plateau_to");
    double[] times = timesToGo();
    for (int k = 0; k < curve.size(); k++) {
      writeCsv(csv, curve.get(k), k + 1, times[k]);
    }
    for (HedgingPoint point : points) {
      if (curve.isEmpty() || !point.state().equals(workshop.initialState())) {
        writeCsv(csv, point, workshop.periods(), workshop.horizon());
      }
    }
  }

  private static void writeCsv(CsvWriter csv, HedgingPoint point, int periods, double time)
      throws IOException {
    for (Map.Entry<String, Double> level : point.levels().entrySet()) {
      String stock = level.getKey();
      csv.row(
          point.state(),
          periods,
          time,
          Text.name(point.status()),
          point.cost(),
          stock,
          level.getValue(),
          point.plateauFrom(stock),
          point.plateauTo(stock));
    }
  }

  double[] timesToGo() {
    double[] times = new double[curve.size()];
    for (int k = 0; k < times.length; k++) {
      times[k] = (k == 0 ? 0 : times[k - 1]) + workshop.step(workshop.periods() - 1 - k);
    }
    return times;
  }

  double[] curveOf(String stock) {
    return curve.stream().mapToDouble(point -> Quantities.of(point.levels(), stock)).toArray();
  }

  /** Returns the curve with a row only where it changes. */
  Table curveTable() {
    List<String> stocks = stocksHeld();
    Table table =
        new Table(
            Stream.concat(Stream.of("Periods to go", "Time to go", "Status"), stocks.stream())
                .toArray(String[]::new));
    double[] times = timesToGo();
    int first = 0;
    for (int k = 0; k < curve.size(); k++) {
      List<Object> cells = cells(curve.get(k), stocks);
      if (k + 1 == curve.size() || !cells.equals(cells(curve.get(k + 1), stocks))) {
        cells.addAll(0, List.of(between(first + 1, k + 1), between(times[first], times[k])));
        table.row(cells.toArray());
        first = k + 1;
      }
    }
    return table;
  }

  private static List<Object> cells(HedgingPoint point, List<String> stocks) {
    List<Object> cells = new ArrayList<>(List.of(Text.name(point.status())));
    stocks.forEach(stock -> cells.add(shown(point.levels(), stock)));
    return cells;
  }

  /** Returns every part, and the buffers that the curve ever fills. */
  private List<String> stocksHeld() {
    return workshop.initialStocks().keySet().stream()
        .filter(
            stock ->
                workshop.parts().stream().anyMatch(part -> part.name().equals(stock))
                    || curve.stream().anyMatch(p -> !shown(p.levels(), stock).equals(shown(0))))
        .toList();
  }

  private String curveTitle() {
    return "Hedging curve (" + workshop.initialState() + ")";
  }

  private static String summary(HedgingPoint point) {
    return "Machines: "
        + point.state()
        + ". Cost with free initial stocks: "
        + Text.number(point.cost())
        + " ("
        + Text.name(point.status())
        + (point.status() == Status.OPTIMAL ? ").\n" : "). The levels are not proved.\n")
        + (point.isSustainable()
            ? "At these levels, production equals demand."
            : "In this state, the machines cannot hold these levels against demand.")
        + (point.isTied() ? " Other levels are as good; the plateau covers them." : "");
  }

  static Table levels(HedgingPoint point) {
    Table table = new Table("Stock", "Hedging level", "Plateau from", "Plateau to");
    point
        .levels()
        .forEach(
            (stock, level) ->
                table.row(
                    stock,
                    shown(level),
                    shown(point.plateauFrom(stock)),
                    shown(point.plateauTo(stock))));
    return table;
  }

  private static String between(double from, double to) {
    return from == to
        ? Quantities.text(from)
        : Quantities.text(from) + " to " + Quantities.text(to);
  }
}
