package org.coppice.cli.workshop;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.Json;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.Formulation;
import org.coppice.flowcontrol.Route;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.HedgingPoint;
import org.coppice.flowcontrol.policy.StudyInterrupted;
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
  /** Fewer machine states are all solved, whatever the formulation. */
  private static final int MANY_STATES = 32;

  @Mixin final StudyOptions options = new StudyOptions();

  @Option(
      names = "--curve",
      description =
          "Add the hedging levels for each time to go. --report implies it, but for a large plant.")
  boolean curve;

  @Option(
      names = "--initial-state-only",
      description = "Solve the workshop's initial machine state only. --down implies it.")
  boolean initialStateOnly;

  @Override
  Status study(Console console) throws IOException {
    checkArgument(options.axes.isEmpty() || options.block != null, "--axis needs --block here");
    Workshop workshop = options.read(console);
    checkArgument(
        !curve || !workshop.isStationary(),
        "an infinite horizon has no time to go, and so no --curve");
    warnOfFreeBuffers(workshop, console);
    WorkshopSolver solver = options.solver(solverOptions.open(console));
    List<Workshop> blocks = options.blocks(workshop, solver, console);
    List<HedgingPoint> points = new ArrayList<>();
    List<HedgingPoint> byTimeToGo = new ArrayList<>();
    boolean finished =
        collect(points, () -> byState(solver, blocks.get(0), console))
            && collect(byTimeToGo, () -> byTimeToGo(solver, blocks, console));
    if (!finished) {
      dropAfterFirstGap(byTimeToGo, blocks);
      console.note("Interrupted. Finished points: " + (points.size() + byTimeToGo.size()) + ".");
    }
    Status status =
        finished
            ? worst(Stream.concat(points.stream(), byTimeToGo.stream()).map(HedgingPoint::status))
            : Status.INTERRUPTED;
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
    if (points.isEmpty()) {
      return status;
    }
    if (options.csv != null) {
      CsvWriter.write(options.csv, view::writeCsv);
    }
    if (options.report != null) {
      Report report = new Report("Hedging points of " + workshop);
      options.caveats().forEach(report::note);
      if (!finished) {
        report.note("The study was interrupted. These are the points that it had finished.");
      }
      WorkshopView.warn(workshop, report);
      view.describe(report);
      WorkshopView.describe(workshop, report);
      report.write(options.report);
    }
    return status;
  }

  private List<HedgingPoint> byState(WorkshopSolver solver, Workshop workshop, Console console) {
    boolean one = initialStateOnly || !options.down.isEmpty();
    if (!one && isLarge(workshop)) {
      console.note(
          "Of "
              + Text.count(workshop.machineStateCount())
              + " machine states, only the initial one is solved; --down chooses another.");
    }
    return one || isLarge(workshop)
        ? List.of(solver.hedgingPoint(workshop))
        : solver.withProgress(new ProgressLine(console, "machine states")).hedgingPoints(workshop);
  }

  private List<HedgingPoint> byTimeToGo(
      WorkshopSolver solver, List<Workshop> blocks, Console console) {
    Workshop first = blocks.get(0);
    return curve || (options.report != null && !first.isStationary() && !isLarge(first))
        ? solver.withProgress(new ProgressLine(console, "times to go")).hedgingCurve(blocks)
        : List.of();
  }

  private boolean isLarge(Workshop workshop) {
    return options.sample == null
        && workshop.machineStateCount() >= MANY_STATES
        && Formulation.suitedTo(workshop) == Formulation.FACTORED;
  }

  /** Adds a study's points, and returns whether it was finished. */
  private static boolean collect(List<HedgingPoint> points, Supplier<List<HedgingPoint>> study) {
    try {
      points.addAll(study.get());
      return true;
    } catch (StudyInterrupted e) {
      points.addAll(e.hedgingPoints());
      return false;
    }
  }

  /** A curve's points are numbered by their position, so it must end where one is missing. */
  private static void dropAfterFirstGap(List<HedgingPoint> curve, List<Workshop> blocks) {
    int[] expected =
        Lists.reverse(blocks).stream()
            .flatMapToInt(block -> IntStream.rangeClosed(1, block.periods()))
            .toArray();
    int whole = 0;
    while (whole < curve.size() && curve.get(whole).periods() == expected[whole]) {
      whole++;
    }
    curve.subList(whole, curve.size()).clear();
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
