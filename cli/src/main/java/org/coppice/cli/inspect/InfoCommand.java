package org.coppice.cli.inspect;

import com.google.common.collect.ImmutableMap;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.analysis.CoefficientRanges;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.Json;
import org.coppice.cli.command.Problem;
import org.coppice.cli.command.SeedOption;
import org.coppice.cli.command.Subcommand;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.RiskOptions;
import org.coppice.cli.options.SampleOptions;
import org.coppice.cli.output.Sizes;
import org.coppice.cli.output.Summary;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "info",
    description = "Shows a program's stages, nodes, sizes, coefficient ranges and strategy.",
    footer = {
      "",
      "Examples:",
      "  coppice info test-data/smps/bakery",
      "  coppice info test-data/workshops/two-machine.toml --periods 12 --json"
    })
public final class InfoCommand extends Subcommand {
  /** A longer program is shown by this many stages from each end. */
  private static final int STAGES_AT_EACH_END = 15;

  @Mixin final InputOptions input = new InputOptions();
  @Mixin final SampleOptions sample = new SampleOptions();
  @Mixin final SeedOption seed = new SeedOption();

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Override
  public int run(Console console) throws IOException {
    Problem problem = input.read(console);
    StochasticProgram program = sample.apply(input.program(problem), seed.value(), console);
    program.warnings().forEach(console::warn);
    Problem trained =
        sample.caveat().isEmpty() ? problem.forTraining(null, new RiskOptions()) : problem;
    Map<String, Object> strategy =
        strategy(trained.equals(problem) ? program : input.program(trained));
    CoefficientRanges.warnings(program).forEach(console::warn);
    if (json) {
      Map<String, @Nullable Object> keys = json(program);
      keys.put("strategy", strategy);
      Json.print(keys, console.out());
    } else {
      print(program, console.out());
      console
          .out()
          .println(
              "\nStrategy: "
                  + strategy.get("method")
                  + ", because "
                  + Text.printable(strategy.get("reason") + "."));
    }
    return ExitCode.SUCCESS;
  }

  /** Returns the method with which {@code solve} would begin by default, or why it would refuse. */
  private static Map<String, Object> strategy(StochasticProgram program) {
    try {
      return Summary.json(BendersSolver.create().strategy(program));
    } catch (IllegalArgumentException e) {
      return ImmutableMap.of("method", "none", "reason", String.valueOf(e.getMessage()));
    }
  }

  private static void print(StochasticProgram program, PrintWriter out) {
    out.println(Sizes.headline(program) + "\n");
    Table table =
        new Table(
            "Stage",
            "Name",
            "Variables",
            "Integers",
            "Constraints",
            "Entries",
            "Random",
            "Nodes",
            "Tree nodes");
    List<Map<String, Object>> stages = stages(program);
    for (int k = 0; k < stages.size(); k++) {
      if (k < STAGES_AT_EACH_END || k >= stages.size() - STAGES_AT_EACH_END) {
        table.row(stages.get(k).values().stream().map(InfoCommand::cell).toArray());
      } else if (k == STAGES_AT_EACH_END) {
        table.row("...");
      }
    }
    table.print(out);
    out.println("\nDeterministic equivalent: " + Sizes.extensiveForm(program) + "\n");
    Table ranges = new Table("Magnitudes", "Smallest", "Largest");
    CoefficientRanges.of(program)
        .byPart()
        .forEach(
            (part, range) ->
                ranges.row(
                    Text.name(part),
                    new Table.Figure(Text.number(range.smallest(), 3)),
                    new Table.Figure(Text.number(range.largest(), 3))));
    ranges.print(out);
  }

  private static Object cell(Object value) {
    return value instanceof Double count ? new Table.Figure(Text.count(count)) : value;
  }

  private static Map<String, @Nullable Object> json(StochasticProgram program) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("name", program.name());
    json.put("sense", program.sense());
    json.putAll(Sizes.json(program));
    json.put("by_stage", stages(program));
    json.put("extensive_form", Sizes.extensiveFormJson(program));
    Map<String, List<Double>> ranges = new LinkedHashMap<>();
    CoefficientRanges.of(program)
        .byPart()
        .forEach(
            (part, range) ->
                ranges.put(Text.name(part), List.of(range.smallest(), range.largest())));
    json.put("ranges", ranges);
    return json;
  }

  private static List<Map<String, Object>> stages(StochasticProgram program) {
    double[] treeNodes = program.treeNodeCounts();
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Stage stage : program.stages()) {
      Map<String, Object> row = new LinkedHashMap<>();
      row.put("stage", stage.index() + 1);
      row.put("name", stage.name());
      row.put("variables", stage.variables().size());
      row.put("integers", stage.variables().stream().filter(stage::isInteger).count());
      row.put("constraints", stage.constraints().size());
      row.put("entries", stage.constraints().stream().mapToLong(c -> c.terms().size()).sum());
      row.put("random_parameters", stage.randomParameters().size());
      row.put("nodes", program.nodes(stage.index()).size());
      row.put("tree_nodes", treeNodes[stage.index()]);
      rows.add(row);
    }
    return rows;
  }
}
