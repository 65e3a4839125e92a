package org.coppice.cli.solve;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.strategy.Iteration;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.Json;
import org.coppice.cli.command.Problem;
import org.coppice.cli.command.SolverOptions;
import org.coppice.cli.command.Subcommand;
import org.coppice.cli.options.BendersOptions;
import org.coppice.cli.options.ExtensiveOptions;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.Keywords;
import org.coppice.cli.options.RiskOptions;
import org.coppice.cli.options.SampleOptions;
import org.coppice.cli.output.IterationTable;
import org.coppice.cli.output.ResultSection;
import org.coppice.cli.output.Sizes;
import org.coppice.cli.output.Summary;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Text;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "solve",
    description = "Solves a program, and says what its bounds prove.",
    footer = {
      "",
      "Examples:",
      "  coppice solve test-data/smps/bakery",
      "  coppice solve test-data/smps/bakery --risk mean-cvar --cvar-tail 0.2 --json",
      "  coppice solve test-data/workshops/two-machine.toml --periods 6 --report workshop.html",
      "  coppice solve test-data/workshops/two-machine.toml --checkpoint run.policy --resume"
          + " run.policy"
    })
public final class SolveCommand extends Subcommand {
  enum Method {
    BENDERS,
    EXTENSIVE
  }

  static final class Methods extends Keywords<Method> {
    Methods() {
      super(List.of(Method.values()));
    }
  }

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      converter = Methods.class,
      completionCandidates = Methods.class,
      description = "benders (default), or extensive for the deterministic equivalent.")
  Method method = Method.BENDERS;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Mixin final SolverOptions solver = new SolverOptions();
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final SampleOptions sample = new SampleOptions();
  @Mixin final RiskOptions risk = new RiskOptions();
  @Mixin final ResultFiles files = new ResultFiles();
  @Mixin final CertificateOption certificate = new CertificateOption();
  @Mixin final PolicyOptions policy = new PolicyOptions();
  @Mixin final Slices slices = new Slices();
  @Mixin final BendersOptions benders = new BendersOptions();
  @Mixin final StallOption stall = new StallOption();
  @Mixin final ExtensiveOptions extensive = new ExtensiveOptions();

  @Override
  public int run(Console console) throws IOException {
    checkOptions();
    Problem read = input.readForSolving(console);
    boolean asStated =
        method == Method.EXTENSIVE || certificate.file != null || sample.caveat().isPresent();
    Problem problem = asStated ? read : read.forTraining(policy.resume, risk);
    IterationTable passes = new IterationTable(console::progress);
    try (solver) {
      SolveOptions options = solver.open(console);
      SetUp setUp = new SetUp(options);
      StochasticProgram program =
          setUp
              .build(() -> risk.apply(sample.apply(input.program(problem), solver.seed(), console)))
              .orElse(null);
      if (program == null) {
        return setUp.giveUp(json, console);
      }
      console.progress(Sizes.headline(program));
      certificate.check(program);
      files.warnOfLimits(program, console);
      slices.check(program, files.report != null);
      Result result = solver(setUp.remaining(), program, passes, console).solve(program);
      Summary summary = new Summary(result, setUp.elapsed());
      passes.flush();
      console.progress("");
      result.warnings().forEach(console::warn);

      print(summary, problem, console);
      console.out().flush();
      if (result instanceof BendersResult trained) {
        policy.save(trained, console);
      }
      if (files.report != null) {
        report(summary, problem, passes.history()).write(files.report);
      }
      files.writeSolutionAndLp(result, console);
      certificate.write(result, options, console);
      return console.cancellation().isCancelled() ? ExitCode.STOPPED : ExitCode.of(result.status());
    }
  }

  private void checkOptions() throws IOException {
    if (method == Method.BENDERS) {
      extensive.checkUnused("extensive");
    } else {
      benders.checkUnused("benders");
      stall.checkUnused("benders");
      policy.checkUnused("benders");
      slices.checkUnused("benders");
    }
    input.checkOutputs(
        files.solution,
        files.report,
        files.failedLp,
        certificate.file,
        policy.checkpoint,
        policy.separateSave(),
        policy.cuts);
  }

  private Solver solver(
      SolveOptions options, StochasticProgram program, IterationTable passes, Console console)
      throws IOException {
    if (method == Method.EXTENSIVE) {
      return extensive.solver(options);
    }
    BendersSolver.Builder builder = benders.builder(options).listener(passes);
    stall.configure(builder, options.gap());
    policy.configure(builder, program, console);
    return builder.build();
  }

  private void print(Summary summary, Problem problem, Console console) throws IOException {
    PrintWriter out = console.out();
    if (json) {
      Map<String, @Nullable Object> object = summary.json();
      // The result does not know what its reader has warned of.
      object.put("warnings", console.warnings());
      Json.print(risk.describe(sample.describe(object)), out);
      summary.result().diagnosis().ifPresent(d -> console.note(Text.printable(d.message())));
      return;
    }
    summary.table().print(out);
    out.println();
    out.println(Text.printable(summary.verdict()));
    caveats().forEach(out::println);
    if (summary.result().solution().isPresent()) {
      out.println();
      problem.printDecisions(summary.result(), out);
    }
  }

  private Report report(Summary summary, Problem problem, List<Iteration> history) {
    StochasticProgram program = summary.result().program();
    Report report = new Report(program.name());
    ResultSection.addTo(report, summary);
    caveats().forEach(report::note);
    problem.describe(summary.result(), report);
    if (summary.result() instanceof BendersResult trained) {
      slices.addTo(report, trained);
    }
    report.section("The solve").text("The program: " + Sizes.shape(program) + ".");
    report.details(
        "The solver's figures",
        method == Method.BENDERS
            ? summary.table()
            : summary.table().row("Method", Text.keyword(method)));
    Convergence.addTo(report, history);
    return report;
  }

  private List<String> caveats() {
    return Stream.concat(sample.caveat().stream(), risk.caveat().stream()).toList();
  }
}
