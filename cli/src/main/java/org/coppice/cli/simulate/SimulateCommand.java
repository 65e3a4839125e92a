package org.coppice.cli.simulate;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.coppice.benders.BendersResult;
import org.coppice.benders.Policy;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.Json;
import org.coppice.cli.command.OutputFiles;
import org.coppice.cli.command.Problem;
import org.coppice.cli.command.SolverOptions;
import org.coppice.cli.command.Subcommand;
import org.coppice.cli.options.BendersOptions;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.RiskOptions;
import org.coppice.cli.options.SampleOptions;
import org.coppice.cli.output.IterationTable;
import org.coppice.cli.output.ResultSection;
import org.coppice.cli.output.Sizes;
import org.coppice.cli.output.Summary;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Text;
import org.coppice.io.files.CsvWriter;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Runs a policy along fresh or given paths, or a history.",
    footer = {
      "",
      "Examples:",
      "  coppice simulate test-data/smps/heating --paths 500 --out paths.csv",
      "  coppice simulate test-data/smps/bakery --given test-data/paths/bakery.csv",
      "  coppice simulate test-data/sof/bakery.sof.json --validation result.json",
      "  coppice simulate test-data/workshops/two-machine.toml --continuous --report runs.html"
    })
public final class SimulateCommand extends Subcommand {
  @Option(
      names = "--policy",
      paramLabel = "FILE",
      description = "A policy saved by solve with the same input options (default: train one).")
  @Nullable Path policyFile;

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description = "Record only these variables; * stands for any text. Repeatable.")
  List<String> variables = new ArrayList<>();

  @Option(
      names = "--dual",
      paramLabel = "NAME",
      description = "Also record these constraints' duals; * stands for any text. Repeatable.")
  List<String> duals = new ArrayList<>();

  @Option(names = "--out", paramLabel = "FILE.csv", description = "Write every path's decisions.")
  @Nullable Path csv;

  @Option(names = "--report", paramLabel = "FILE.html", description = "Write a page of fan charts.")
  @Nullable Path report;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Mixin final PathOptions paths = new PathOptions();
  @Mixin final SolverOptions solver = new SolverOptions();
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final SampleOptions sample = new SampleOptions();
  @Mixin final RiskOptions risk = new RiskOptions();
  @Mixin final BendersOptions benders = new BendersOptions();

  @Override
  public int run(Console console) throws IOException {
    input.checkOutputs(csv, report, paths.validation);
    OutputFiles.check(
        Stream.concat(
                Stream.of(policyFile, paths.given).filter(Objects::nonNull), paths.history.stream())
            .toList(),
        csv,
        report,
        paths.validation);
    Problem read = input.readForSolving(console);
    boolean asStated = (!paths.areFresh() && policyFile == null) || sample.caveat().isPresent();
    Problem problem = asStated ? read : read.forTraining(policyFile, risk);
    StochasticProgram full = input.program(problem);
    StochasticProgram program = risk.apply(sample.apply(full, solver.seed(), console));
    PathOptions.Plan plan = paths.plan(read, problem, full, sample, recorded(program), console);
    if (!sample.keepsGraph()) {
      console.warn("the paths stay within the sampled tree; with --outcomes N they would be fresh");
    }
    console.progress(Sizes.headline(program));
    program.warnings().forEach(console::warn);
    try (solver) {
      SolveOptions options = solver.open(console);
      if (policyFile != null) {
        return show(plan.run(Policy.load(policyFile, program), options), program, null, console);
      }
      IterationTable passes = new IterationTable(console::progress);
      BendersResult trained = benders.builder(options).listener(passes).build().solve(program);
      passes.flush();
      String verdict = new Summary(trained, trained.elapsed()).verdict();
      int training = ExitCode.of(trained.status());
      if (training == ExitCode.NO_OPTIMUM || trained.status() == Status.INTERRUPTED) {
        console.error("there is no policy to simulate: " + verdict);
        return training;
      }
      console.progress(Text.printable(verdict) + "\n");
      int code = show(plan.run(trained.policy(), options), program, trained, console);
      return code != ExitCode.SUCCESS ? code : training;
    }
  }

  private Recording recorded(StochasticProgram program) {
    checkArgument(
        variables.isEmpty() || !paths.continuous, "--continuous records stocks, not variables");
    checkArgument(duals.isEmpty() || !paths.continuous, "--continuous records stocks, not duals");
    boolean shown = csv != null || report != null;
    checkArgument(duals.isEmpty() || shown, "--dual needs --out or --report");
    if (variables.isEmpty() && !shown) {
      return Recording.NOTHING;
    }
    Recording chosen =
        Recording.select(program, variables.isEmpty() ? List.of("*") : variables, duals);
    return shown ? chosen : Recording.NOTHING;
  }

  private int show(Runs runs, StochasticProgram program, @Nullable Result trained, Console console)
      throws IOException {
    if (json) {
      Json.print(risk.describe(sample.describe(new LinkedHashMap<>(runs.json()))), console.out());
    } else {
      runs.print(console.out());
    }
    console.out().flush();
    runs.notes().forEach(console::warn);
    if (csv != null) {
      CsvWriter.write(csv, runs::writeCsv);
    }
    if (report != null) {
      Report page = new Report(program.name() + ": simulation");
      if (trained != null) {
        ResultSection.warnIfEarly(page, trained);
      }
      runs.notes().forEach(page::note);
      runs.describe(page);
      page.text("The program: " + Sizes.shape(program) + ".");
      page.write(report);
    }
    if (paths.validation != null && runs.exitCode() != ExitCode.SUCCESS) {
      console.warn("not every scenario has a result, so " + paths.validation + " was not written");
    }
    return runs.exitCode();
  }
}
