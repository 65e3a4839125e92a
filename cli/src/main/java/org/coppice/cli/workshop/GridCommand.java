package org.coppice.cli.workshop;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Stopwatch;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.Json;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.ContinuousTime;
import org.coppice.flowcontrol.policy.Grid;
import org.coppice.flowcontrol.policy.GridPoint;
import org.coppice.flowcontrol.policy.GridPolicy;
import org.coppice.flowcontrol.policy.StudyInterrupted;
import org.coppice.flowcontrol.policy.WorkshopSolver;
import org.coppice.io.files.CsvWriter;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code coppice grid}. */
@Command(
    name = "grid",
    description = {
      "Tabulate a workshop's cost and first rates over a grid of initial stocks.",
      "The CSV goes to standard output unless --out, --at, --simulate or --json is given."
    },
    footer = {
      "",
      "Without --axis, the grid has ten values for each of the first two parts.",
      "",
      "Examples:",
      "  coppice grid two-machine.toml --out grid.csv --report grid.html",
      "  coppice grid two-machine.toml --axis P1=-200:700:100 --axis P2=0 --down M2",
      "  coppice grid two-machine.toml --at P1=30,P2=-120",
      "  coppice grid one-machine.toml --axis P1=-6:9:0.5 --simulate 10000"
    })
public final class GridCommand extends WorkshopCommand {
  @Mixin final StudyOptions options = new StudyOptions();

  @Option(names = "--all-states", description = "Solve the grid in every machine state.")
  boolean allStates;

  @Option(
      names = "--at",
      paramLabel = "STOCK=LEVEL",
      split = ",",
      description = "Show the rates of the grid point nearest to these stocks.")
  Map<String, Double> at = new LinkedHashMap<>();

  @Option(
      names = "--simulate",
      paramLabel = "PATHS",
      description = "Run the nearest-point policy in continuous time. Implies --all-states.")
  @Nullable Integer paths;

  @Override
  Status study(Console console) throws IOException {
    checkArgument(paths == null || paths >= 2, "--simulate needs at least two paths");
    Workshop workshop = options.read(console);
    Grid grid = options.grid().orElseGet(() -> Axes.suggest(workshop));
    Map<String, Double> asked = workshop.withInitialStocks(at).initialStocks();
    at.keySet()
        .forEach(s -> checkArgument(grid.stocks().contains(s), "--at %s needs an --axis", s));
    SolveOptions solveOptions = solverOptions.open(console);
    WorkshopSolver solver = options.solver(solveOptions);
    List<MachineState> states =
        allStates || paths != null ? workshop.machineStates() : List.of(workshop.initialState());
    Stopwatch clock = Stopwatch.createStarted();
    Workshop first = options.blocks(workshop, solver, console).get(0);
    GridPolicy policy;
    try {
      policy =
          solver.withProgress(new ProgressLine(console, "grid points")).grid(first, grid, states);
    } catch (StudyInterrupted e) {
      keep(workshop, e.gridPoints(), console);
      return Status.INTERRUPTED;
    }
    Duration elapsed = clock.elapsed();
    GridView view = new GridView(workshop, policy);
    GridPoint nearest = at.isEmpty() ? null : policy.nearest(workshop.initialState(), asked);
    TrajectoryView runs =
        paths == null
            ? null
            : new TrajectoryView(ContinuousTime.simulate(workshop, policy, paths, solveOptions));
    if (options.json) {
      printJson(view, elapsed, nearest, runs, console.out());
    } else {
      printText(view, elapsed, nearest, runs, console);
    }
    writeFiles(view, runs);
    return view.status();
  }

  /** Writes the points that were finished before Ctrl-C. */
  private void keep(Workshop workshop, List<GridPoint> points, Console console) throws IOException {
    console.note("Interrupted. Finished points: " + points.size() + ".");
    if (options.report != null) {
      console.note("The report's charts need the whole grid, so it is not written.");
    }
    if (options.json) {
      Map<String, @Nullable Object> object = options.json(workshop);
      object.put("status", Status.INTERRUPTED);
      object.put("points", points.stream().map(GridView::json).toList());
      Json.print(object, console.out());
    }
    if (!points.isEmpty() && options.csv != null) {
      CsvWriter.write(options.csv, csv -> GridView.writeCsv(csv, points));
    } else if (!points.isEmpty() && !options.json) {
      GridView.writeCsv(new CsvWriter(console.out()), points);
    }
    console.out().flush();
  }

  private void printJson(
      GridView view,
      Duration elapsed,
      @Nullable GridPoint nearest,
      @Nullable TrajectoryView runs,
      PrintWriter out)
      throws IOException {
    Map<String, @Nullable Object> object = options.json(view.workshop());
    object.put("status", view.status());
    object.put("lp_solves", view.policy().lpSolves());
    object.put("seconds", elapsed.toNanos() / 1e9);
    object.put("nearest", nearest == null ? null : GridView.json(nearest));
    object.put("simulation", runs == null ? null : runs.json());
    object.put("points", view.points().map(GridView::json).toList());
    Json.print(object, out);
  }

  private void printText(
      GridView view,
      Duration elapsed,
      @Nullable GridPoint nearest,
      @Nullable TrajectoryView runs,
      Console console)
      throws IOException {
    boolean csvIsTheResult = options.csv == null && nearest == null && runs == null;
    if (csvIsTheResult) {
      view.writeCsv(new CsvWriter(console.out()));
      console.out().flush();
    }
    PrintWriter out = csvIsTheResult ? console.err() : console.out();
    out.println(Text.printable(view.summary()) + " Time: " + Text.seconds(elapsed) + " s.");
    options.caveats().forEach(out::println);
    if (nearest != null) {
      out.println();
      view.print(nearest, out);
    }
    if (runs != null) {
      out.println();
      out.println("Nearest-point policy. " + runs.summary());
    }
  }

  private void writeFiles(GridView view, @Nullable TrajectoryView runs) throws IOException {
    if (options.csv != null) {
      CsvWriter.write(options.csv, view::writeCsv);
    }
    if (options.report != null) {
      Report report = new Report("Value function and policy of " + view.workshop());
      options.caveats().forEach(report::note);
      WorkshopView.warn(view.workshop(), report);
      view.describe(report);
      if (runs != null) {
        new PlantView(runs.runs()).describe(report);
      }
      WorkshopView.describe(view.workshop(), report);
      report.write(options.report);
    }
  }
}
