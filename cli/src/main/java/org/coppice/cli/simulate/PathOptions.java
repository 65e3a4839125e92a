package org.coppice.cli.simulate;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.coppice.analysis.Simulation;
import org.coppice.analysis.Simulator;
import org.coppice.benders.Controller;
import org.coppice.benders.Decision;
import org.coppice.benders.Policy;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.Problem;
import org.coppice.cli.options.FittedPeriods;
import org.coppice.cli.options.HistoryOptions;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.SampleOptions;
import org.coppice.cli.workshop.PlantView;
import org.coppice.cli.workshop.WorkshopProblem;
import org.coppice.io.InputException;
import org.coppice.io.PathReader;
import org.coppice.io.Replay;
import org.coppice.io.SofProblem;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Sampler;
import org.coppice.sampling.Step;
import org.coppice.solver.SolveOptions;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The choice of paths along which {@code simulate} runs a policy. */
final class PathOptions {
  /** What to do once there is a policy. Making one checks the user's input, before any training. */
  interface Plan {
    Runs run(Policy policy, SolveOptions options) throws IOException;
  }

  private static final int DEFAULT_PATHS = 1000;

  @Option(names = "--paths", paramLabel = "N", description = "Fresh paths (default: 1000).")
  @Nullable Integer paths;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description =
          "Stages in a fresh path (default: all; on a cycle, until its discount is 0.001).")
  @Nullable Integer steps;

  @Option(names = "--given", paramLabel = "FILE.csv", description = "Follow the paths in a file.")
  @Nullable Path given;

  @Option(
      names = "--history",
      paramLabel = "FILE.csv",
      description = "Replay a history, or with --hold-out N its last N paths. Repeatable.")
  List<Path> history = new ArrayList<>();

  @Mixin final HistoryOptions reading = new HistoryOptions();

  @Option(
      names = "--validation",
      paramLabel = "RESULT.json",
      description =
          "Follow a StochOptFormat file's validation scenarios, and write its result file.")
  @Nullable Path validation;

  @Option(
      names = "--continuous",
      description = "Run a workshop in continuous time: machines fail at any moment.")
  boolean continuous;

  /**
   * Plans a simulation.
   *
   * @param stated the problem as its files state it, which given paths refer to
   * @param problem the same in the form of the policy
   * @param full the program before any sample was taken
   * @param kept what to record
   */
  Plan plan(
      Problem stated,
      Problem problem,
      StochasticProgram full,
      SampleOptions sample,
      Recording kept,
      Console console) {
    checkArgument(
        Stream.of(paths, given, validation).filter(Objects::nonNull).count()
            <= (history.isEmpty() ? 1 : 0),
        "give only one of --paths, --given, --history and --validation");
    checkArgument(
        !history.isEmpty() || !reading.isUsed(), "%s need --history", HistoryOptions.NAMES);
    int count = paths == null ? DEFAULT_PATHS : paths;
    checkArgument(count >= 1, "--paths must be at least 1");
    checkSteps();
    checkArgument(
        sample.keepsGraph() || areFresh(),
        "the policy of a sampled tree knows only that tree's nodes; use --outcomes N");
    if (continuous) {
      checkArgument(
          areFresh() && sample.caveat().isEmpty(),
          "--continuous takes no --given, --history, --validation, --sample or --outcomes");
      return continuousPlan(problem, count);
    }
    if (validation != null) {
      return validationPlan(problem, kept, validation);
    }
    if (!areFresh()) {
      Map<String, List<Step>> read =
          given != null
              ? readGiven(given, stated, problem, full, console)
              : reading
                  .heldOutOrAll(reading.read(history, console))
                  .replay(replay(problem, full), fittedPeriods(problem), console::warn);
      return (policy, options) -> follow(policy, options, kept, read);
    }
    return (policy, options) -> {
      Simulation simulation =
          fresh(
              policy,
              kept.simulator(options),
              sample.outcomes == null ? null : full,
              count,
              options.seed());
      Runs runs = new StagedRuns(policy.program(), simulation, kept, List.of());
      return problem instanceof WorkshopProblem workshop
              && count >= 2
              && sample.caveat().isEmpty()
              && runs.exitCode() == ExitCode.SUCCESS
          ? new PlantRuns(runs, plant(workshop, policy, count, options))
          : runs;
    };
  }

  private static Map<String, List<Step>> readGiven(
      Path file, Problem stated, Problem problem, StochasticProgram full, Console console) {
    if (stated instanceof WorkshopProblem chain
        && problem instanceof WorkshopProblem trained
        && chain.model().formulation() != trained.model().formulation()) {
      Map<String, List<Step>> read =
          new LinkedHashMap<>(PathReader.read(file, chain.program(), console::warn));
      read.replaceAll(
          (name, path) -> {
            try {
              return trained.model().restate(path, chain.model());
            } catch (IllegalArgumentException e) {
              throw new InputException(file, "path " + name + ": " + e.getMessage());
            }
          });
      return read;
    }
    return PathReader.readFor(file, replay(problem, full), console::warn);
  }

  private static List<String> fittedPeriods(Problem problem) {
    return problem instanceof InputOptions.SofInput sof
        ? FittedPeriods.in(sof.file().description())
        : List.of();
  }

  private static Replay replay(Problem problem, StochasticProgram full) {
    return problem instanceof InputOptions.SofInput sof ? Replay.of(sof.file()) : Replay.of(full);
  }

  private void checkSteps() {
    checkArgument(steps == null || steps >= 1, "--steps must be at least 1");
    checkArgument(
        steps == null || areFresh(), "--steps takes no --given, --history or --validation");
  }

  boolean areFresh() {
    return given == null && validation == null && history.isEmpty();
  }

  /** A policy from sampled outcomes is tried on the full distributions, in a stream of its own. */
  private Simulation fresh(
      Policy policy, Simulator simulator, @Nullable StochasticProgram full, int count, long seed) {
    if (full == null) {
      return steps == null
          ? simulator.simulate(policy, count)
          : simulator.simulate(policy, count, steps);
    }
    Sampler sampler = Sampler.monteCarlo(seed).stream(0);
    return simulator.simulate(
        policy, steps == null ? sampler.paths(full, count) : sampler.paths(full, count, steps));
  }

  private Plan continuousPlan(Problem problem, int count) {
    if (!(problem instanceof WorkshopProblem workshop)) {
      throw new IllegalArgumentException("--continuous applies only to a workshop (.toml)");
    }
    checkArgument(count >= 2, "--paths must be at least 2");
    return (policy, options) -> new ContinuousRuns(plant(workshop, policy, count, options));
  }

  private PlantView plant(
      WorkshopProblem workshop, Policy policy, int count, SolveOptions options) {
    return PlantView.compared(workshop.model(), policy, count, steps, options);
  }

  private static Plan validationPlan(Problem problem, Recording kept, Path resultFile) {
    if (!(problem instanceof InputOptions.SofInput sof)
        || sof.file().validationScenarios().isEmpty()) {
      throw new IllegalArgumentException(
          "--validation needs a StochOptFormat file with validation scenarios");
    }
    Map<String, List<Step>> scenarios = new LinkedHashMap<>();
    for (List<Step> steps : sof.file().validationScenarios()) {
      scenarios.put(Integer.toString(scenarios.size() + 1), steps);
    }
    return (policy, options) -> {
      Runs runs = follow(policy, options, kept, scenarios);
      if (runs.exitCode() == ExitCode.SUCCESS) {
        try (Controller controller = policy.open()) {
          sof.file()
              .evaluateWithDuals(
                  (node, outcome, earlier) -> {
                    Decision decision = controller.decide(node, outcome, earlier);
                    return new SofProblem.Solution(decision::value, decision::dual);
                  })
              .write(
                  resultFile,
                  "Nested Benders decomposition by Coppice, " + policy.cutCount() + " cuts");
        }
      }
      return runs;
    };
  }

  private static Runs follow(
      Policy policy, SolveOptions options, Recording kept, Map<String, List<Step>> paths) {
    Simulation simulation = kept.simulator(options).simulate(policy, List.copyOf(paths.values()));
    return new StagedRuns(policy.program(), simulation, kept, List.copyOf(paths.keySet()));
  }
}
