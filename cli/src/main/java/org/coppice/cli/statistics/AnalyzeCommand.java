package org.coppice.cli.statistics;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.Stopwatch;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.analysis.ValueOfUncertainty;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.Json;
import org.coppice.cli.command.Problem;
import org.coppice.cli.command.SolverOptions;
import org.coppice.cli.command.Subcommand;
import org.coppice.cli.options.BendersOptions;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.SampleOptions;
import org.coppice.cli.output.Sizes;
import org.coppice.cli.output.Summary;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "analyze",
    description = "Finds the value of perfect information and of the stochastic solution.",
    footer = {
      "",
      "Examples:",
      "  coppice analyze test-data/smps/bakery",
      "  coppice analyze test-data/workshops/two-machine.toml --periods 5 --json"
    })
public final class AnalyzeCommand extends Subcommand {
  private record Quantity(String key, String meaning, double value) {}

  @Option(
      names = "--scenario-limit",
      paramLabel = "N",
      description = "The most scenarios to solve one by one (default: 100000).")
  long scenarioLimit = 100_000;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Mixin final SolverOptions solver = new SolverOptions();
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final SampleOptions sample = new SampleOptions();
  @Mixin final BendersOptions benders = new BendersOptions();

  @Override
  public int run(Console console) throws IOException {
    Problem problem = input.readForSolving(console);
    StochasticProgram program = sample.apply(input.program(problem), solver.seed(), console);
    // The analysis itself says why it cannot take a cycle.
    checkArgument(
        program.cycle().isPresent()
            || program
                .scenarioCount()
                .filter(count -> count.doubleValue() <= (double) scenarioLimit)
                .isPresent(),
        "wait-and-see solves each scenario, and there are %s; use --sample M, or raise"
            + " --scenario-limit from %s",
        Sizes.scenarios(program),
        scenarioLimit);
    console.progress(Sizes.headline(program));
    program.warnings().forEach(console::warn);
    try (solver) {
      BendersSolver method = benders.builder(solver.open(console)).build();
      console.progress("Solving the program, its mean and each of its scenarios...\n");
      Stopwatch clock = Stopwatch.createStarted();
      ValueOfUncertainty values = ValueOfUncertainty.of(program, method, scenarioLimit);
      if (json) {
        Json.print(json(values, clock.elapsed()), console.out());
      } else {
        print(values, console.out());
      }
      return ExitCode.of(values.status());
    }
  }

  private static List<Quantity> quantities(ValueOfUncertainty values) {
    return List.of(
        new Quantity("ws", "Wait and see: each scenario known ahead", values.waitAndSee()),
        new Quantity("rp", "The stochastic program", optimum(values.recourseProblem())),
        new Quantity(
            "ev",
            "The program with every parameter at its mean",
            values.expectedValueProblem().map(AnalyzeCommand::optimum).orElse(Double.NaN)),
        new Quantity("eev", "The stochastic program with EV's first stage", values.eev()),
        new Quantity("evpi", "Expected value of perfect information", values.evpi()),
        new Quantity("vss", "Value of the stochastic solution", values.vss()));
  }

  private static double optimum(Result result) {
    return result.status() == Status.OPTIMAL ? result.objective() : Double.NaN;
  }

  private void print(ValueOfUncertainty values, PrintWriter out) {
    Table table = new Table("Quantity", "Value", "Meaning");
    quantities(values).forEach(q -> table.row(Ascii.toUpperCase(q.key()), q.value(), q.meaning()));
    if (quantities(values).stream().anyMatch(q -> !Double.isNaN(q.value()))) {
      table.print(out);
    }
    List<String> notes = notes(values);
    if (!notes.isEmpty()) {
      out.println("\n" + Text.printable(String.join("\n", notes)));
    }
  }

  private List<String> notes(ValueOfUncertainty values) {
    List<String> notes = new ArrayList<>();
    addNote(notes, "RP", values.recourseProblem());
    values.expectedValueProblem().ifPresent(result -> addNote(notes, "EV", result));
    values.eevProblem().ifPresent(result -> addNote(notes, "EEV", result));
    if (notes.isEmpty() && values.status() != Status.OPTIMAL) {
      notes.add("WS was not found: " + Text.name(values.status()) + ".");
    }
    sample.caveat().ifPresent(notes::add);
    return notes;
  }

  private static void addNote(List<String> notes, String name, Result result) {
    if (result.status() != Status.OPTIMAL) {
      notes.add(name + ": " + new Summary(result, result.elapsed()).verdict());
    }
  }

  private Map<String, @Nullable Object> json(ValueOfUncertainty values, Duration elapsed) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("status", values.status());
    quantities(values).forEach(quantity -> json.put(quantity.key(), quantity.value()));
    json.putAll(Sizes.json(values.recourseProblem().program()));
    json.put("seconds", Summary.seconds(elapsed));
    json.put("first_stage", values.recourseProblem().firstStage());
    json.put(
        "ev_first_stage", values.expectedValueProblem().map(Result::firstStage).orElse(Map.of()));
    json.put("notes", notes(values));
    return sample.describe(json);
  }
}
