package org.coppice.cli.workshop;

import static org.coppice.cli.workshop.Quantities.shown;

import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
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
    workshop.capacityWarning().ifPresent(warning -> report.note("Warning: " + warning + "."));
    Table machines = new Table("Machine", "Failure rate", "Repair rate", "Share of time up");
    for (Machine machine : workshop.machines()) {
      machines.row(
          machine, machine.failureRate(), machine.repairRate(), shown(machine.availability()));
    }
    report.charts(diagram("Routes, with the processing time of each step", workshop));
    report.table(machines);
  }

  static String horizon(Workshop workshop) {
    return "The horizon is "
        + Text.number(workshop.horizon())
        + (workshop.periods() == 1
            ? ", in one period."
            : ", in " + workshop.periods() + " periods.");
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
      machine = diagram.node(step.machine(), Shape.BOX, step.machine(), s + MACHINE_OFFSET, row);
      diagram.arrow(buffer, machine, Text.number(step.time(), 4));
    }
    return machine;
  }

  /** Returns tables by buffer, by part and by machine. */
  static List<Table> rates(Workshop workshop, Rates rates, Map<String, Double> stocksAfter) {
    Table buffers = new Table("Buffer", "Machine", "Release", "Processing", "Level after");
    for (Route route : workshop.routes()) {
      for (int s = 0; s < route.operations().size(); s++) {
        buffers.row(
            route.buffer(s),
            route.operations().get(s).machine(),
            s == 0 ? shown(rates.release(), route.name()) : "",
            shown(rates.processing(), route.buffer(s)),
            shown(stocksAfter, route.buffer(s)));
      }
    }
    Table parts = new Table("Part", "Demand", "Production", "Surplus after");
    for (Part part : workshop.parts()) {
      parts.row(
          part,
          part.demand(0),
          shown(rates.production(), part.name()),
          shown(stocksAfter, part.name()));
    }
    Table machines = new Table("Machine", "Load");
    for (Machine machine : workshop.machines()) {
      machines.row(
          machine, machine.isInitiallyUp() ? percent(rates.load(), machine.name()) : "down");
    }
    return List.of(buffers, parts, machines);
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
