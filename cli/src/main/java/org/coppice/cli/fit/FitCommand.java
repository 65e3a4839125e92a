package org.coppice.cli.fit;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.Json;
import org.coppice.cli.command.OutputFiles;
import org.coppice.cli.command.SeedOption;
import org.coppice.cli.command.Subcommand;
import org.coppice.cli.options.HistoryOptions;
import org.coppice.cli.output.Sizes;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.fit.Autoregression;
import org.coppice.fit.Fit;
import org.coppice.fit.History;
import org.coppice.fit.ScenarioGraph;
import org.coppice.io.files.Listing;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    description = "Fits a lattice, an autoregression or scenarios to a history, and to a model.",
    footer = {
      "",
      "Examples:",
      "  coppice fit lattice test-data/how-to/inflows.csv --report fit.html",
      "  coppice fit autoregression test-data/how-to/inflows.csv --multiplicative"
          + " --model test-data/how-to/valley.sof.json --out fitted.sof.json"
    })
public final class FitCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "KIND",
      converter = FitOptions.Kinds.class,
      completionCandidates = FitOptions.Kinds.class,
      description = "lattice, autoregression, tree or scenarios.")
  FitOptions.@Nullable Kind kind;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "HISTORY.csv",
      description = "A history. Further files add series to it.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--model",
      paramLabel = "FILE.sof.json",
      description = "A chain of nodes, whose random variables are named after the series.")
  @Nullable Path model;

  @Option(
      names = "--variable",
      paramLabel = "SERIES=NAME",
      description = "Name the model's random variables after a series; * stands for any text.")
  List<String> variables = new ArrayList<>();

  @Option(
      names = {"-o", "--out"},
      paramLabel = "FILE.sof.json",
      description = "Write that model with the fit in it.")
  @Nullable Path out;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write a page that compares the fit with the data.")
  @Nullable Path report;

  @Option(names = "--json", description = "Print one JSON object, which holds the whole fit.")
  boolean json;

  @Mixin final FitOptions form = new FitOptions();
  @Mixin final HistoryOptions reading = new HistoryOptions();
  @Mixin final SeedOption seed = new SeedOption();

  @Override
  public int run(Console console) throws IOException {
    FitOptions.Kind chosen = requireNonNull(kind);
    form.check(chosen);
    checkArgument((model == null) == (out == null), "--model and --out go together");
    checkArgument(model != null || variables.isEmpty(), "--variable needs --model");
    List<Path> inputs = new ArrayList<>(files);
    if (model != null) {
      inputs.add(model);
    }
    OutputFiles.check(inputs, out, report);
    History all = reading.read(files, console);
    History training = reading.training(all);
    Template template =
        model == null ? null : new Template(model, training.series(), variables, console);
    Fit fit = form.fit(chosen, training, seed.value());
    List<String> warnings = new ArrayList<>(fit.warnings());
    if (template != null && out != null) {
      StochasticProgram program = template.write(fit, out);
      warnings.addAll(program.warnings());
      console.progress("Wrote " + out + ": " + Sizes.shape(program));
    }
    warnings.forEach(console::warn);
    History heldOut =
        training.paths().size() < all.paths().size() ? reading.heldOutOrAll(all) : null;
    Comparison comparison = new Comparison(training, heldOut, fit, seed.value());
    FitView view =
        fit instanceof Autoregression equations
            ? new AutoregressionView(equations)
            : new GraphView((ScenarioGraph) fit);
    Table summary = summary(chosen, training, heldOut, view);
    if (json) {
      Map<String, Object> object = new LinkedHashMap<>();
      object.put("kind", chosen);
      object.put("series", fit.series());
      object.put("periods", fit.periods());
      object.put("paths", training.paths());
      object.put("consecutive", training.isConsecutive());
      object.put("first_period", fit.periods().get(fit.firstPeriod()));
      object.putAll(view.json());
      object.put("comparison", comparison.json());
      object.put("warnings", warnings);
      Json.print(object, console.out());
    } else {
      summary.print(console.out());
      console.out().println();
      comparison.table().print(console.out());
    }
    if (report != null) {
      Report page = new Report(Listing.some(fit.series()) + ": fit");
      warnings.forEach(page::note);
      comparison.describe(page.table(summary));
      view.describe(page);
      page.write(report);
    }
    return ExitCode.SUCCESS;
  }

  private static Table summary(
      FitOptions.Kind kind, History training, @Nullable History heldOut, FitView view) {
    Table table =
        new Table()
            .row("Fit", Text.keyword(kind))
            .row(
                "Paths",
                range(training.paths())
                    + (training.isConsecutive() ? ", consecutive" : ", independent"))
            .row("Periods", range(training.periods()));
    if (heldOut != null) {
      table.row("Held out", range(heldOut.paths()));
    }
    view.addRows(table);
    return table;
  }

  private static String range(List<String> names) {
    return names.size()
        + (names.size() == 1
            ? ""
            : " (" + names.get(0) + " to " + names.get(names.size() - 1) + ")");
  }
}
