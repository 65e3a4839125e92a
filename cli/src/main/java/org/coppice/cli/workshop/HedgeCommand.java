package org.coppice.cli.workshop;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.Json;
import org.coppice.cli.report.Report;
import org.coppice.flowcontrol.Route;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.HedgingPoint;
import org.coppice.flowcontrol.policy.WorkshopSolver;
import org.coppice.io.files.CsvWriter;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code coppice hedge}. */
@Command(
    name = "hedge",
    description = "Find the stocks that a workshop should hold, in each state of its machines.",
    footer = {
      "",
      "Examples:",
      "  coppice hedge six-machine.toml",
      "  coppice hedge one-machine.toml --periods 30 --curve --report hedge.html",
      "  coppice hedge one-machine.toml --periods 200 --block 13 --axis P1=-60:15:15"
    })
public final class HedgeCommand extends WorkshopCommand {
  @Mixin final StudyOptions options = new StudyOptions();

  @Option(
      names = "--curve",
      description = "Add the hedging levels for each time to go. --report implies it.")
  boolean curve;

  @Option(
      names = "--initial-state-only",
      description = "Solve the workshop's initial machine state only. --down implies it.")
  boolean initialStateOnly;

  @Override
  Status study(Console console) throws IOException {
    checkArgument(options.axes.isEmpty() || options.block != null, "--axis needs --block here");
    Workshop workshop = options.read(console);
    warnOfFreeBuffers(workshop, console);
    WorkshopSolver solver = options.solver(solverOptions.open(console));
    List<Workshop> blocks = options.blocks(workshop, solver, console);
    List<HedgingPoint> points =
        initialStateOnly || !options.down.isEmpty()
            ? List.of(solver.hedgingPoint(blocks.get(0)))
            : solver
                .withProgress(new ProgressLine(console, "machine states"))
                .hedgingPoints(blocks.get(0));
    List<HedgingPoint> byTimeToGo =
        curve || options.report != null
            ? solver.withProgress(new ProgressLine(console, "times to go")).hedgingCurve(blocks)
            : List.of();
    Status status =
        worst(Stream.concat(points.stream(), byTimeToGo.stream()).map(HedgingPoint::status));
    HedgingView view = new HedgingView(workshop, points, byTimeToGo);
    if (options.json) {
      Map<String, @Nullable Object> object = options.json(workshop);
      object.put("status", status);
      object.putAll(view.json());
      Json.print(object, console.out());
    } else {
      view.print(console.out());
      options.caveats().forEach(console.out()::println);
    }
    if (options.csv != null) {
      CsvWriter.write(options.csv, view::writeCsv);
    }
    if (options.report != null) {
      Report report = new Report("Hedging points of " + workshop);
      options.caveats().forEach(report::note);
      view.describe(report);
      WorkshopView.describe(workshop, report);
      report.write(options.report);
    }
    return status;
  }

  private static void warnOfFreeBuffers(Workshop workshop, Console console) {
    for (Route route : workshop.routes()) {
      for (int s = 1; s < route.operations().size(); s++) {
        if (route.operations().get(s).wipCost() == 0) {
          console.warn(
              "buffer "
                  + route.buffer(s)
                  + " has no wip_cost, so no level is too high for it, and the one shown is one"
                  + " of many");
        }
      }
    }
  }
}
