package org.coppice.cli.workshop;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.FileNames;
import org.coppice.cli.command.HorizonOptions;
import org.coppice.cli.command.OutputFiles;
import org.coppice.cli.report.Text;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.policy.Grid;
import org.coppice.flowcontrol.policy.WorkshopSolver;
import org.coppice.solver.SolveOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code hedge} and {@code grid} share: the workshop, its approximations, and the outputs. */
final class StudyOptions {
  @Parameters(paramLabel = "WORKSHOP", description = "A workshop .toml file.")
  @Nullable Path file;

  @Mixin HorizonOptions horizon = new HorizonOptions();

  @Option(
      names = "--down",
      paramLabel = "MACHINE",
      split = ",",
      description =
          "Start with these machines down, and all others up. Repeat a name for several of a kind.")
  List<String> down = new ArrayList<>();

  @Option(
      names = "--axis",
      paramLabel = "STOCK=VALUES",
      description =
          "An axis of the grid of stocks, as P1=FROM:TO:SPACING or P1=0,5,20. Repeatable.")
  List<String> axes = new ArrayList<>();

  @Option(
      names = "--block",
      paramLabel = "K",
      description =
          "Work back through a long horizon in blocks of K periods, with value functions along"
              + " each --axis.")
  @Nullable Integer block;

  @Option(
      names = "--sample",
      paramLabel = "M",
      description = "Solve trees of M sampled paths in place of whole trees.")
  @Nullable Integer sample;

  @Option(names = "--out", paramLabel = "FILE.csv", description = "Write the results as CSV.")
  @Nullable Path csv;

  @Option(names = "--report", paramLabel = "FILE.html", description = "Write a page with charts.")
  @Nullable Path report;

  @Option(names = "--json", description = "Print the results as one JSON object.")
  boolean json;

  /** Checks the options and the output paths, then reads the workshop. */
  Workshop read(Console console) throws IOException {
    checkArgument(sample == null || sample >= 1, "--sample must be at least 1");
    checkArgument(block == null || block >= 1, "--block must be at least 1");
    checkArgument(
        block == null || !axes.isEmpty(),
        "--block needs an --axis that spans the stocks to be expected, such as P1=-60:15:15");
    checkArgument(
        FileNames.hasExtension(requireNonNull(file), ".toml"),
        "%s: this command needs a workshop, whose name ends in .toml",
        file);
    OutputFiles.check(List.of(file), csv, report);
    Workshop workshop = WorkshopProblem.readWorkshop(file, horizon, console);
    if (down.isEmpty()) {
      return workshop;
    }
    List<Machine> machines = workshop.withInitialState(MachineState.down(down)).machines();
    return workshop.withInitialState(
        MachineState.of(machines, m -> Math.min(m.count(), Collections.frequency(down, m.name()))));
  }

  WorkshopSolver solver(SolveOptions options) {
    WorkshopSolver solver = WorkshopSolver.create(BendersSolver.create(options));
    return sample == null ? solver : solver.withSample(sample);
  }

  /** Returns the blocks of the horizon, of which the first stands for all of it. */
  List<Workshop> blocks(Workshop workshop, WorkshopSolver solver, Console console) {
    return block == null
        ? List.of(workshop)
        : solver
            .withProgress(new ProgressLine(console, "blocks"))
            .blocks(workshop, block, grid().orElseThrow());
  }

  Optional<Grid> grid() {
    return Axes.parse(axes);
  }

  /** Returns what keeps the results from being those of the workshop as it is stated. */
  List<String> caveats() {
    List<String> caveats = new ArrayList<>();
    if (sample != null) {
      caveats.add("The results are those of trees of " + Text.count(sample) + " sampled paths.");
    }
    if (block != null) {
      caveats.add(
          "Beyond the first block the cost is made of tangents, so the costs are lower bounds.");
    }
    return caveats;
  }

  /** Starts the answer to {@code --json}. */
  Map<String, @Nullable Object> json(Workshop workshop) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    object.put("periods", workshop.isStationary() ? "infinite" : workshop.periods());
    object.put("sample", sample);
    object.put("block", block);
    return object;
  }
}
