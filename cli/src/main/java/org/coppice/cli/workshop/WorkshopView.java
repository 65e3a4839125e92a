package org.coppice.cli.workshop;

import static org.coppice.cli.workshop.Quantities.shown;

import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.coppice.cli.report.Diagram;
import org.coppice.cli.report.Diagram.Shape;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Operation;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Rates;
import org.coppice.flowcontrol.Route;
import org.coppice.flowcontrol.Workshop;

/** A workshop and its rates, as tables and a diagram. */
final class WorkshopView {
  private static final String STOCKS = "Stocks";

  /** A buffer stands closer to its own machine than to the one before. */
  private static final double MACHINE_OFFSET = 0.45;

  /** The labels of a longer route would overlap. */
  private static final int MOST_DRAWN = 8;

  private WorkshopView() {}

  static void describe(Workshop workshop, Report report) {
    double ratio = workshop.capacityRatio();
    report
        .section("The workshop")
        .text(
            horizon(workshop)
                + (Double.isFinite(ratio)
                    ? " Long-run capacity is " + Text.number(ratio, 3) + " times the demand."
                    : ""));
    Table machines =
        new Table(
            "Machine",
            "Count",
            timeLabel(workshop, "Mean time up"),
            timeLabel(workshop, "Mean time to repair"),
            "Share of time up");
    for (Machine machine : workshop.machines()) {
      machines.row(
          machine,
          machine.count(),
          meanTime(machine.failureRate()),
          meanTime(machine.repairRate()),
          new Table.Figure(Text.number(100 * machine.availability(), 3) + "%"));
    }
    if (workshop.routes().stream().allMatch(route -> route.operations().size() <= MOST_DRAWN)) {
      report.charts(diagram("Routes, with the processing time of each step", workshop));
    }
    report.table(machines).details("The steps of each route", steps(workshop));
  }

  private static Table.Figure meanTime(double rate) {
    return new Table.Figure(rate == 0 ? "-" : Text.number(1 / rate, 4));
  }

  private static Table steps(Workshop workshop) {
    Table table = new Table("Buffer", "Machine", "Time", "WIP cost", "Capacity", "Yield");
    for (Route route : workshop.routes()) {
      for (int s = 0; s < route.operations().size(); s++) {
        Operation step = route.operations().get(s);
        for (Operation.Option option : step.options()) {
          table.row(
              route.buffer(s),
              option.machine(),
              option.time(),
              step.wipCost(),
              Double.isFinite(step.capacity()) ? step.capacity() : Double.NaN,
              step.goodShare());
        }
      }
    }
    return table;
  }

  static String horizon(Workshop workshop) {
    if (workshop.isStationary()) {
      return "The horizon is infinite, in periods of "
          + time(workshop, workshop.step(0))
          + ", with a discount rate of "
          + Text.number(workshop.discountRate())
          + ".";
    }
    return "The horizon is "
        + time(workshop, workshop.horizon())
        + (workshop.periods() == 1
            ? ", in one period."
            : ", in " + workshop.periods() + " periods.");
  }

  static String time(Workshop workshop, double length) {
    return Text.number(length) + " " + workshop.timeUnit().orElse("units of time");
  }

  static String timeLabel(Workshop workshop, String label) {
    return label + workshop.timeUnit().map(unit -> " (" + unit + ")").orElse("");
  }

  /** Adds the warnings that bear on every result. */
  static void warn(Workshop workshop, Report report) {
    warnings(workshop).forEach(warning -> report.note("Warning: " + warning + "."));
  }

  static List<String> warnings(Workshop workshop) {
    return Stream.concat(workshop.capacityWarning().stream(), workshop.stepWarning().stream())
        .toList();
  }

  /** Draws one row for each route. A machine has the same colour wherever it appears. */
  static Diagram diagram(String title, Workshop workshop) {
    Diagram diagram = new Diagram(title);
    int longest =
        workshop.routes().stream().mapToInt(r -> r.operations().size()).max().orElseThrow();
    int row = 0;
    for (Part part : workshop.parts()) {
      List<Route> routes =
          workshop.routes().stream().filter(route -> route.part().equals(part.name())).toList();
      double middle = row + (routes.size() - 1) / 2.0;
      int surplus = diagram.node(part.name(), Shape.TRIANGLE, STOCKS, longest, middle);
      for (Route route : routes) {
        diagram.arrow(drawRoute(diagram, route, row++), surplus, "");
      }
    }
    return diagram;
  }

  private static int drawRoute(Diagram diagram, Route route, int row) {
    int machine = 0;
    for (int s = 0; s < route.operations().size(); s++) {
      Operation step = route.operations().get(s);
      int buffer = diagram.node(route.buffer(s), Shape.CIRCLE, STOCKS, s, row);
      if (s > 0) {
        diagram.arrow(machine, buffer, "");
      }
      String label =
          step.options().stream()
              .map(Operation.Option::machine)
              .collect(Collectors.joining(" or "));
      machine = diagram.node(label, Shape.BOX, step.machine(), s + MACHINE_OFFSET, row);
      diagram.arrow(buffer, machine, Text.number(step.time(), 4));
    }
    return machine;
  }

  /** Returns tables by buffer, by part and by machine. */
  static List<Table> rates(
      Workshop workshop, Rates rates, Map<String, Double> stocksAfter, boolean proved) {
    BiFunction<Map<String, Double>, String, Table.Figure> shown =
        (quantities, name) ->
            proved ? shown(quantities, name) : Quantities.roughly(Quantities.of(quantities, name));
    Table buffers = new Table("Buffer", "Machine", "Release", "Processing", "Level after");
    for (Route route : workshop.routes()) {
      for (int s = 0; s < route.operations().size(); s++) {
        List<Operation.Option> options = route.operations().get(s).options();
        for (int o = 0; o < options.size(); o++) {
          buffers.row(
              route.buffer(s),
              options.get(o).machine(),
              s == 0 && o == 0 ? shown.apply(rates.release(), route.name()) : "",
              shown.apply(rates.processing(), route.activity(s, o)),
              o == 0 ? shown.apply(stocksAfter, route.buffer(s)) : "");
        }
      }
    }
    Table parts = new Table("Part", "Demand", "Production", "Surplus after");
    for (Part part : workshop.parts()) {
      parts.row(
          part,
          part.demand(0),
          shown.apply(rates.production(), part.name()),
          shown.apply(stocksAfter, part.name()));
    }
    Table machines = new Table("Machine", "Load");
    for (Machine machine : workshop.machines()) {
      machines.row(
          machine,
          machine.isInitiallyUp() || Quantities.of(rates.load(), machine.name()) > 0
              ? percent(rates.load(), machine.name())
              : "down");
    }
    return List.of(buffers, parts, machines);
  }

  /** Adds the first period's {@link #rates}. */
  static void addRates(Workshop workshop, List<Table> rates, Report report) {
    report.section(ratesHeading(workshop)).table(rates.get(1)).tableFoldingZeros(rates.get(0));
    report.details("Load of each machine", rates.get(2));
  }

  static String ratesHeading(Workshop workshop) {
    return "Rates in period 1 (" + workshop.initialState() + ")";
  }

  static void print(List<Table> tables, PrintWriter out) {
    for (Table table : tables) {
      out.println();
      table.print(out);
    }
  }

  private static Table.Figure percent(Map<String, Double> shares, String name) {
    return new Table.Figure(Math.round(100 * Quantities.of(shares, name)) + "%");
  }
}
