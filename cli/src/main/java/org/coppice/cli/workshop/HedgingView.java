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
import org.coppice.cli.report.Figures;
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
  private static final double NO_GAP = 1e-6;
  private static final String LEGEND =
      "A hedging level is the stock at which the policy ends a period. The starts that reach it in"
          + " one period all cost the same, and form the plateau.";

  void print(PrintWriter out) {
    for (HedgingPoint point : points) {
      out.println(Text.printable(summary(point)));
      if (!point.levels().isEmpty()) {
        levels(point).print(out);
      }
      out.println();
    }
    if (!curve.isEmpty()) {
      out.println(Text.printable(curveTitle()) + ":");
      curveTable().print(out);
      out.println();
    }
    if (points.stream().anyMatch(HedgingView::isProved)) {
      out.println(LEGEND);
    }
  }

  void describe(Report report) {
    if (!Stream.concat(points.stream(), curve.stream()).allMatch(HedgingView::isProved)) {
      report.note("Not every solve ran to a proof. Each says how good its levels are.");
    }
    report.section("Stocks to hold");
    if (points.stream().anyMatch(HedgingView::isProved)) {
      report.text(LEGEND);
    }
    for (HedgingPoint point : points) {
      report.text(summary(point));
      if (!point.levels().isEmpty()) {
        report.tableFoldingZeros(levels(point));
      }
    }
    if (!curve.isEmpty()) {
      report.section(curveTitle()).charts(curveChart()).table(curveTable());
    }
  }

  private LineChart curveChart() {
    LineChart chart =
        new LineChart("Hedging levels", WorkshopView.timeLabel(workshop, "Time to go"), "Level");
    // A level holds throughout its period, so from the time to go at that period's end.
    double[] times = Doubles.concat(new double[] {0}, timesToGo());
    for (String stock : stocksHeld()) {
      double[] proved = curveOf(stock);
      chart.steps(stock, times, Doubles.concat(proved, new double[] {proved[proved.length - 1]}));
      chart.points(stock + ", not proved", timesToGo(), curveOf(stock, false));
    }
    return chart;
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

  private Map<String, Object> json(HedgingPoint point, int periods, double time) {
    return ImmutableMap.<String, Object>builder()
        .put("down", point.state().listDown())
        .put("periods_to_go", periodsToGo(periods))
        .put("time_to_go", timeToGo(time))
        .put("status", point.status())
        .put("cost", point.cost())
        .put("lower_bound", point.lowerBound())
        .put("gap", point.gap())
        .put("sustainable", point.isSustainable())
        .put("tied", point.isTied())
        .put("levels", point.levels())
        .put(
            "plateau",
            Maps.toMap(
                point.levels().keySet(),
                stock -> List.of(point.plateauFrom(stock), point.plateauTo(stock))))
        .buildOrThrow();
  }

  private Number periodsToGo(int periods) {
    return workshop.isStationary() ? (Number) Double.POSITIVE_INFINITY : (Number) periods;
  }

  private double timeToGo(double time) {
    return workshop.isStationary() ? Double.POSITIVE_INFINITY : time;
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
        "plateau_to",
        "gap");
    double[] times = timesToGo();
    for (int k = 0; k < curve.size(); k++) {
      writeCsv(csv, curve.get(k), k + 1, times[k]);
    }
    for (HedgingPoint point : points) {
      if (curve.size() < workshop.periods() || !point.state().equals(workshop.initialState())) {
        writeCsv(csv, point, workshop.periods(), workshop.horizon());
      }
    }
  }

  private void writeCsv(CsvWriter csv, HedgingPoint point, int periods, double time)
      throws IOException {
    for (String stock : workshop.initialStocks().keySet()) {
      Double level = point.levels().get(stock);
      csv.row(
          point.state(),
          periodsToGo(periods),
          timeToGo(time),
          Text.name(point.status()),
          point.cost(),
          stock,
          level,
          level == null ? null : point.plateauFrom(stock),
          level == null ? null : point.plateauTo(stock),
          point.gap());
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
    return curveOf(stock, true);
  }

  /** Returns the levels that are proved, or those that are not, and NaN for the others. */
  private double[] curveOf(String stock, boolean proved) {
    return curve.stream()
        .mapToDouble(point -> isProved(point) == proved ? level(point, stock) : Double.NaN)
        .toArray();
  }

  private static double level(HedgingPoint point, String stock) {
    return point.levels().getOrDefault(stock, Double.NaN);
  }

  private static boolean isProved(HedgingPoint point) {
    return point.status() == Status.OPTIMAL;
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
    List<Object> cells = new ArrayList<>(List.of(quality(point)));
    for (String stock : stocks) {
      cells.add(
          isProved(point) ? shown(level(point, stock)) : Quantities.roughly(level(point, stock)));
    }
    return cells;
  }

  /** Returns every part, and the buffers that the curve ever fills. */
  private List<String> stocksHeld() {
    return workshop.initialStocks().keySet().stream()
        .filter(
            stock ->
                workshop.parts().stream().anyMatch(part -> part.name().equals(stock))
                    || curve.stream().anyMatch(p -> Quantities.clean(level(p, stock)) > 0))
        .toList();
  }

  private String curveTitle() {
    return "Hedging curve (" + workshop.initialState() + ")";
  }

  private static String quality(HedgingPoint point) {
    String status = Text.name(point.status());
    return (isProved(point) && point.gap() <= NO_GAP) || !Double.isFinite(point.gap())
        ? status
        : status + ", gap " + Text.number(100 * point.gap(), 2) + "%";
  }

  private static String summary(HedgingPoint point) {
    String state = "Machines: " + point.state() + ". ";
    if (point.levels().isEmpty()) {
      return state
          + "No levels: the solve stopped too far from the optimum ("
          + quality(point)
          + "). Give it more time.";
    }
    String cost =
        point.gap() <= NO_GAP
            ? Text.number(point.cost())
            : Figures.known(point.cost(), point.cost() * point.gap());
    return state
        + "Cost with free initial stocks: "
        + cost
        + " ("
        + quality(point)
        + ").\n"
        + meaning(point);
  }

  private static String meaning(HedgingPoint point) {
    if (!isProved(point)) {
      return "The levels are not proved. They cost at most the gap more than the best ones, which"
          + " may be far from them.";
    }
    return (point.isSustainable()
            ? "At these levels, production equals demand."
            : "In this state the machines cannot keep up with demand, so a stock must start above"
                + " its level to end at it.")
        + (point.isTied() ? " Other levels are as good; the plateau covers them." : "");
  }

  static Table levels(HedgingPoint point) {
    if (!isProved(point)) {
      Table rough = new Table("Stock", "Level, not proved");
      point.levels().forEach((stock, level) -> rough.row(stock, Quantities.roughly(level)));
      return rough;
    }
    Table table = new Table("Stock", "Hedging level", "Reached from a start of");
    point
        .levels()
        .forEach(
            (stock, level) ->
                table.row(stock, shown(level), new Table.Figure(starts(point, stock))));
    return table;
  }

  private static String starts(HedgingPoint point, String stock) {
    double from = point.plateauFrom(stock);
    double to = point.plateauTo(stock);
    if (Double.isInfinite(from)) {
      return Double.isInfinite(to) ? "any" : "up to " + Quantities.text(to);
    }
    return Double.isInfinite(to) ? Quantities.text(from) + " or more" : between(from, to);
  }

  private static String between(double from, double to) {
    return Quantities.text(from).equals(Quantities.text(to))
        ? Quantities.text(from)
        : Quantities.text(from) + " to " + Quantities.text(to);
  }
}
