package org.coppice.cli.verify;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.checker.Verdict;
import org.coppice.checker.Verifier;
import org.coppice.checker.VerifyOptions;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.Json;
import org.coppice.cli.command.SeedOption;
import org.coppice.cli.command.Subcommand;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.RiskOptions;
import org.coppice.cli.options.SampleOptions;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "verify",
    description = "Derives the bounds of a solve again from its certificate, without a solver.",
    footer = {
      "",
      "Give the input, sampling and risk options of the solve that wrote the certificate.",
      "",
      "Example:",
      "  coppice verify test-data/smps/bakery --certificate"
          + " test-data/certificates/bakery-v1.certificate"
    })
public final class VerifyCommand extends Subcommand {
  private static final int NAMES_SHOWN = 5;

  @Option(
      names = "--certificate",
      paramLabel = "FILE",
      required = true,
      description = "What solve --certificate wrote. It may be gzipped.")
  Path certificate = Path.of("");

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Option(
      names = "--gap",
      paramLabel = "GAP",
      description = "Relative gap at which the derived bounds have met (default: 1e-5).")
  double gap = VerifyOptions.defaults().gap();

  @Option(
      names = "--box",
      paramLabel = "B",
      description =
          "Assume |x| <= B where no better bound can be derived; Infinity assumes nothing (default:"
              + " at least 1000 times the program's largest limit).")
  @Nullable Double box;

  @Mixin final InputOptions input = new InputOptions();
  @Mixin final SampleOptions sample = new SampleOptions();
  @Mixin final SeedOption seed = new SeedOption();
  @Mixin final RiskOptions risk = new RiskOptions();

  @Override
  public int run(Console console) throws IOException {
    VerifyOptions options = VerifyOptions.defaults().withGap(gap);
    options = box == null ? options : options.withBox(box);
    StochasticProgram program =
        risk.apply(sample.apply(input.program(input.read(console)), seed.value(), console));
    Verdict verdict = Verifier.verify(program, certificate, options);
    if (json) {
      Json.print(risk.describe(sample.describe(describe(verdict))), console.out());
    } else {
      print(verdict, console.out());
    }
    return ExitCode.of(verdict.status());
  }

  private static Map<String, @Nullable Object> describe(Verdict verdict) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    object.put("status", verdict.status());
    object.put("lower_bound", verdict.lowerBound());
    object.put("upper_bound", verdict.upperBound());
    object.put("gap", verdict.gap());
    object.put(
        "largest_violation", verdict.largestViolation().map(Verdict.Violation::size).orElse(null));
    object.put(
        "largest_violation_at",
        verdict
            .largestViolation()
            .filter(violation -> violation.size() > 0)
            .map(Verdict.Violation::place)
            .orElse(null));
    object.put("assumed_box", verdict.assumedBox().map(VerifyCommand::describe).orElse(null));
    object.put("message", verdict.message());
    return object;
  }

  private static Map<String, Object> describe(Verdict.Box assumed) {
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("size", assumed.size());
    object.put("variables", assumed.variables().stream().map(VerifyCommand::label).toList());
    return object;
  }

  private void print(Verdict verdict, PrintWriter out) {
    Table table = new Table().row("Status", Text.name(verdict.status()));
    if (verdict.status() != Status.INFEASIBLE) {
      table.row("Lower bound", bound(verdict.lowerBound()));
      table.row("Upper bound", bound(verdict.upperBound()));
    }
    if (Double.isFinite(verdict.gap())) {
      table.row("Gap", Text.number(verdict.gap(), 2));
    }
    verdict.largestViolation().ifPresent(found -> table.row("Largest violation", inWords(found)));
    table.print(out);
    out.println();
    out.println(Text.printable(verdict.message()));
    verdict.assumedBox().ifPresent(assumed -> out.println(Text.printable(inWords(assumed))));
    sample.caveat().ifPresent(out::println);
    risk.caveat().ifPresent(out::println);
  }

  private static String bound(double value) {
    return Double.isFinite(value) ? Text.number(value) : "none";
  }

  private static String inWords(Verdict.Violation violation) {
    String place = violation.size() > 0 ? " in " + Text.printable(violation.place()) : "";
    return Text.number(violation.size(), 2) + place;
  }

  private static String inWords(Verdict.Box assumed) {
    List<String> names =
        assumed.variables().stream().limit(NAMES_SHOWN).map(VerifyCommand::label).toList();
    int others = assumed.variables().size() - names.size();
    return "This assumes |x| <= "
        + Text.number(assumed.size(), 3)
        + " for "
        + String.join(", ", names)
        + (others > 0 ? " and " + Text.count(others) + " more, which --json lists." : ".");
  }

  private static String label(Variable variable) {
    return variable.name() + " (stage " + (variable.stage() + 1) + ")";
  }
}
