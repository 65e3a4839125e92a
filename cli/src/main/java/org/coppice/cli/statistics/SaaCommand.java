package org.coppice.cli.statistics;

import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableMap;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.coppice.analysis.Replication;
import org.coppice.analysis.SampleAverage;
import org.coppice.analysis.SampleAverageResult;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.Decisions;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.Json;
import org.coppice.cli.command.SolverOptions;
import org.coppice.cli.command.Subcommand;
import org.coppice.cli.options.BendersOptions;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.Keywords;
import org.coppice.cli.output.Intervals;
import org.coppice.cli.output.Sizes;
import org.coppice.cli.output.Summary;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Sampler;
import org.coppice.solver.BoundKind;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "saa",
    description = "Bounds the optimum statistically, by solving independent samples.",
    footer = {
      "",
      "Examples:",
      "  coppice saa test-data/smps/bakery",
      "  coppice saa test-data/smps/bakery --sample 500 --sampling latin-hypercube --json"
    })
public final class SaaCommand extends Subcommand {
  enum Sampling {
    MONTE_CARLO,
    LATIN_HYPERCUBE
  }

  static final class Samplings extends Keywords<Sampling> {
    Samplings() {
      super(List.of(Sampling.values()));
    }
  }

  @Option(
      names = "--sample",
      paramLabel = "M",
      description = "Scenarios in a sample; beyond two stages, outcomes per node (default: 100).")
  int sampleSize = 100;

  @Option(names = "--replications", paramLabel = "R", description = "Samples (default: 10).")
  int replications = 10;

  @Option(
      names = "--sampling",
      paramLabel = "METHOD",
      converter = Samplings.class,
      completionCandidates = Samplings.class,
      description = "monte-carlo (default) or latin-hypercube.")
  Sampling sampling = Sampling.MONTE_CARLO;

  @Option(
      names = "--batches",
      paramLabel = "B",
      description = "Batches of fresh paths on which the best decisions are tried (default: 20).")
  int batches = 20;

  @Option(names = "--paths", paramLabel = "N", description = "Paths in a batch (default: 500).")
  int paths = 500;

  @Option(
      names = "--confidence",
      paramLabel = "LEVEL",
      description = "Level of the intervals (default: 0.95).")
  double confidence = 0.95;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Mixin final SolverOptions solver = new SolverOptions();
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final BendersOptions benders = new BendersOptions();

  @Override
  public int run(Console console) throws IOException {
    long seed = solver.seed();
    SampleAverage.Builder method =
        SampleAverage.builder()
            .sampler(
                sampling == Sampling.MONTE_CARLO
                    ? Sampler.monteCarlo(seed)
                    : Sampler.latinHypercube(seed))
            .sampleSize(sampleSize)
            .replications(replications)
            .evaluation(batches, paths)
            .confidence(confidence)
            .listener(replication -> console.progress(describe(replication)));
    StochasticProgram program = input.program(input.readForSolving(console));
    console.progress(Sizes.headline(program));
    program.warnings().forEach(console::warn);
    try (solver) {
      method.solver(benders.builder(solver.open(console)).build());
      Stopwatch clock = Stopwatch.createStarted();
      SampleAverageResult result = method.build().estimate(program);
      console.progress("");
      if (result.infeasibleBatches() > 0) {
        console.warn(
            "the chosen decisions are infeasible on some fresh paths, so their value has no"
                + " interval; a larger --sample may help");
      }
      if (json) {
        Json.print(json(program, result, clock.elapsed()), console.out());
      } else {
        print(program, result, clock.elapsed(), console.out());
      }
      return ExitCode.of(result.status());
    }
  }

  private String describe(Replication replication) {
    return "Sample "
        + replication.number()
        + " of "
        + replications
        + ": "
        + Text.name(replication.status())
        + ", bound "
        + Text.number(replication.bound());
  }

  private void print(
      StochasticProgram program, SampleAverageResult result, Duration elapsed, PrintWriter out) {
    new Table()
        .row("Status", Text.name(result.status()))
        .row("Replications", result.replications().size())
        .row("Seconds", Text.seconds(elapsed))
        .print(out);
    out.println();
    if (result.status() == Status.INFEASIBLE) {
      out.println("A sample is infeasible, and so the program is.");
      return;
    }
    Table table = new Table("Quantity", "Estimate", Intervals.percent(confidence) + " from", "to");
    addRow(table, "Lower bound", result.lowerBound());
    addRow(table, "Upper bound", result.upperBound());
    addRow(table, "Gap", result.gap());
    table.print(out);
    out.println("\nBoth bounds are statistical. The gap is how far the decisions may fall short.");
    if (!result.firstStage().isEmpty()) {
      out.println();
      Decisions.print(Decisions.among(result.firstStage(), program), out);
    }
  }

  private static void addRow(Table table, String name, Optional<ConfidenceInterval> estimate) {
    estimate.ifPresentOrElse(
        interval ->
            table.row(
                name,
                Intervals.mean(interval),
                Intervals.lower(interval),
                Intervals.upper(interval)),
        () -> table.row(name, Double.NaN, Double.NaN, Double.NaN));
  }

  private static Map<String, @Nullable Object> json(
      StochasticProgram program, SampleAverageResult result, Duration elapsed) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("status", result.status());
    json.put("lower_bound", result.lowerBound().map(ConfidenceInterval::lower).orElse(null));
    json.put("upper_bound", result.upperBound().map(ConfidenceInterval::upper).orElse(null));
    json.put("bound_kind", BoundKind.STATISTICAL);
    json.put("lower_estimate", result.lowerBound().map(Intervals::estimate).orElse(null));
    json.put("upper_estimate", result.upperBound().map(Intervals::estimate).orElse(null));
    json.put("gap_estimate", result.gap().map(Intervals::estimate).orElse(null));
    json.putAll(Sizes.json(program));
    json.put(
        "replications",
        result.replications().stream()
            .map(sample -> ImmutableMap.of("status", sample.status(), "bound", sample.bound()))
            .toList());
    json.put("infeasible_batches", result.infeasibleBatches());
    json.put("seconds", Summary.seconds(elapsed));
    json.put("first_stage", result.firstStage());
    return json;
  }
}
