package org.coppice.cli.solve;

import com.google.common.collect.ImmutableMap;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import org.coppice.benders.BendersResult;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.Json;
import org.coppice.cli.command.Problem;
import org.coppice.cli.command.SolverOptions;
import org.coppice.cli.command.Subcommand;
import org.coppice.cli.options.BendersOptions;
import org.coppice.cli.options.ExtensiveOptions;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.RiskOptions;
import org.coppice.cli.options.SampleOptions;
import org.coppice.cli.output.Sizes;
import org.coppice.cli.output.Summary;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.BoundKind;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "compare",
    description = "Solves a program by both methods, and shows them side by side.",
    footer = {
      "",
      "Examples:",
      "  coppice compare test-data/smps/bakery",
      "  coppice compare test-data/workshops/two-machine.toml --periods 6 --lp-method"
          + " interior-point"
    })
public final class CompareCommand extends Subcommand {
  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Mixin final SolverOptions solver = new SolverOptions();
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final SampleOptions sample = new SampleOptions();
  @Mixin final RiskOptions risk = new RiskOptions();
  @Mixin final BendersOptions benders = new BendersOptions();
  @Mixin final ExtensiveOptions extensive = new ExtensiveOptions();

  @Override
  public int run(Console console) throws IOException {
    Problem problem = input.readForSolving(console);
    StochasticProgram program =
        risk.apply(sample.apply(input.program(problem), solver.seed(), console));
    console.progress(Sizes.headline(program));
    try (solver) {
      SolveOptions options = solver.open(console);
      // A tree that is too large to write out is refused before any time goes into it.
      console.progress("Solving the deterministic equivalent...");
      Result whole = extensive.solver(options).solve(program);
      console.progress("Solving by nested Benders...\n");
      BendersResult decomposed = benders.builder(options).build().solve(program);
      decomposed.warnings().forEach(console::warn);
      boolean agree = decomposed.agreesWith(whole);
      if (json) {
        Json.print(
            risk.describe(sample.describe(new LinkedHashMap<>(json(decomposed, whole, agree)))),
            console.out());
      } else {
        print(decomposed, whole, console.out());
      }
      if (!agree) {
        console.error("the two methods contradict each other");
        return ExitCode.FAILURE;
      }
      int code = ExitCode.of(decomposed.status());
      return code != ExitCode.SUCCESS ? code : ExitCode.of(whole.status());
    }
  }

  private static void print(BendersResult decomposed, Result whole, PrintWriter out) {
    Table table =
        new Table(
            "Method",
            "Status",
            "Objective",
            "Lower bound",
            "Upper bound",
            "Calls to HiGHS",
            "Seconds");
    addRow(table, "benders", decomposed);
    addRow(table, "extensive", whole);
    table.print(out);
    out.println();
    if (decomposed.boundKind() == BoundKind.STATISTICAL) {
      out.println("Benders: " + new Summary(decomposed, decomposed.elapsed()).verdict() + "\n");
    }
    new Table()
        .row("Relative difference", Text.number(difference(decomposed, whole), 2))
        .row("Time, extensive / benders", Text.number(ratio(decomposed, whole), 3))
        .row("Deterministic equivalent", Sizes.extensiveForm(whole.program()))
        .row("Benders cuts", decomposed.cuts())
        .row("Benders node solves", decomposed.nodeSolves())
        .print(out);
  }

  private static void addRow(Table table, String method, Result result) {
    table.row(
        method,
        Text.name(result.status()),
        result.objective(),
        result.lowerBound(),
        result.upperBound(),
        result.lpSolves(),
        new Table.Figure(Text.seconds(result.elapsed())));
  }

  private static Map<String, Object> json(Result decomposed, Result whole, boolean agree) {
    return ImmutableMap.of(
        "benders", new Summary(decomposed, decomposed.elapsed()).json(),
        "extensive", new Summary(whole, whole.elapsed()).json(),
        "agree", agree,
        "relative_difference", difference(decomposed, whole),
        "time_ratio", ratio(decomposed, whole),
        "extensive_form", Sizes.extensiveFormJson(whole.program()));
  }

  private static double difference(Result decomposed, Result whole) {
    return Math.abs(decomposed.objective() - whole.objective())
        / (Math.abs(whole.objective()) + 0.1);
  }

  private static double ratio(Result decomposed, Result whole) {
    return (double) whole.elapsed().toNanos() / decomposed.elapsed().toNanos();
  }
}
