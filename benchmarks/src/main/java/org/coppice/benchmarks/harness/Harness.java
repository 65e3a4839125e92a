package org.coppice.benchmarks.harness;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.report.LineChart;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.io.InputException;
import org.coppice.io.files.AtomicFile;
import org.coppice.io.files.CsvWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code benchmark} command. */
@Command(
    name = "benchmark",
    sortOptions = false,
    description = "Runs instances under several configurations, one fresh process at a time.",
    footer = {
      "",
      "Examples:",
      "  ./benchmark benchmarks/lists/smoke.toml",
      "  ./benchmark jmh NodeSolve"
    })
public final class Harness {
  private static final Path ROOT = Path.of(System.getProperty("coppice.root", "."));

  @Parameters(paramLabel = "LIST.toml", arity = "1..*", description = "Lists of instances.")
  List<Path> lists = new ArrayList<>();

  @Option(names = "--out", paramLabel = "DIR", description = "Default: target/benchmarks.")
  Path out = ROOT.resolve("target/benchmarks");

  @Option(
      names = "--shared",
      paramLabel = "DIR",
      description = "What {shared} stands for in a list (default: ../shared).")
  Path shared = ROOT.resolve("../shared");

  @Option(names = "--time-limit", paramLabel = "SECONDS", description = "Instead of the list's.")
  @Nullable Double timeLimit;

  @Option(names = "--repeat", paramLabel = "N", description = "Take the median of N runs.")
  int repeats = 1;

  @Option(
      names = "--repeat-under",
      paramLabel = "SECONDS",
      description = "Repeat only the runs that take less than this.")
  double repeatUnder = Double.POSITIVE_INFINITY;

  @Option(names = "--only", paramLabel = "NAME", description = "Run this instance. Repeatable.")
  List<String> only = new ArrayList<>();

  @Option(
      names = "--tolerance",
      paramLabel = "GAP",
      description = "By how much values may differ, relatively (default: 2e-6).")
  double tolerance = 2e-6;

  @Option(names = "--coppice", paramLabel = "FILE", description = "Default: ./coppice.")
  Path launcher = ROOT.resolve("coppice");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final Console console;

  private Harness(Console console) {
    this.console = console;
  }

  /** Exits with 0 if all values agree, 1 if they do not or a run failed, and 2 on bad usage. */
  public static void main(String[] args) throws InterruptedException {
    System.exit(
        run(
            new Console(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8)),
            args));
  }

  static int run(Console console, String... args) throws InterruptedException {
    Harness harness = new Harness(console);
    try {
      CommandLine parser = new CommandLine(harness).setOut(console.out());
      return CommandLine.printHelpIfRequested(parser.parseArgs(args)) ? 0 : harness.runAll();
    } catch (CommandLine.ParameterException
        | IllegalArgumentException
        | InputException
        | IOException e) {
      console.error(String.valueOf(e.getMessage()));
      return ExitCode.BAD_INPUT;
    }
  }

  private int runAll() throws IOException, InterruptedException {
    List<Suite> suites = read();
    Files.createDirectories(out);
    Runner runner = new Runner(launcher);
    Runtime.getRuntime().addShutdownHook(new Thread(runner::stop));
    String setting =
        runner.version() + "; " + Runtime.getRuntime().availableProcessors() + " cores.";
    boolean sound = true;
    for (Suite suite : suites) {
      Results results = new Results(suite);
      List<String> faults = new ArrayList<>();
      for (Instance instance : suite.instances()) {
        for (Configuration configuration : suite.configurations()) {
          if (!instance.skipped().contains(configuration.name())) {
            measure(runner, results, instance, configuration);
          }
        }
        faults.addAll(Agreement.faults(instance, results.of(instance), tolerance));
      }
      publish(results, setting, faults);
      faults.forEach(console::error);
      sound &= faults.isEmpty();
    }
    return sound ? ExitCode.SUCCESS : ExitCode.FAILURE;
  }

  private List<Suite> read() {
    checkArgument(repeats >= 1, "--repeat must be at least 1");
    checkArgument(tolerance >= 0, "--tolerance must not be negative");
    checkArgument(timeLimit == null || timeLimit > 0, "--time-limit must be positive");
    Map<String, Suite> suites = new LinkedHashMap<>();
    Set<String> unknown = new TreeSet<>(only);
    for (Path list : lists) {
      Suite whole = new SuiteReader(list, shared).read();
      List<Instance> chosen =
          whole.instances().stream()
              .filter(i -> only.isEmpty() || only.contains(i.name()))
              .toList();
      chosen.forEach(instance -> unknown.remove(instance.name()));
      double limit = timeLimit == null ? whole.timeLimit() : timeLimit;
      Suite suite = new Suite(whole.name(), whole.folder(), limit, whole.configurations(), chosen);
      checkArgument(
          suites.put(suite.name(), suite) == null, "two lists are named %s", suite.name());
    }
    checkArgument(unknown.isEmpty(), "no instance is named %s", String.join(" or ", unknown));
    return suites.values().stream().filter(suite -> !suite.instances().isEmpty()).toList();
  }

  private void measure(
      Runner runner, Results results, Instance instance, Configuration configuration)
      throws IOException, InterruptedException {
    Suite suite = results.suite;
    double limit = suite.timeLimit();
    Run rival = results.baseline(instance).filter(Run::solved).orElse(null);
    if (configuration.baseline() && rival != null) {
      // Only the faster baseline counts. The margin allows for building the LP more slowly.
      limit = Math.min(limit, 1.1 * rival.number("seconds") + 1);
    }
    for (int repeat = 1; repeat <= repeats; repeat++) {
      Run run = runner.run(suite.folder(), instance, configuration, repeat, limit);
      results.add(run);
      CsvWriter.write(out.resolve(suite.name() + ".csv"), results::writeCsv);
      console.progress(
          Text.printable(
              "%s, %s: %s, %s s"
                  .formatted(
                      instance.name(),
                      configuration.name(),
                      run.status(),
                      Text.number(run.time(), 3))));
      if (repeat == 1 && !(run.solved() && run.time() < repeatUnder)) {
        return;
      }
    }
  }

  private void publish(Results results, String setting, List<String> faults) throws IOException {
    String name = results.suite.name();
    String verdict = faults.isEmpty() ? "No values conflict." : "The check of the values FAILED.";
    Table ratios = Tables.ratios(results);
    Table runs = Tables.runs(results);
    String markdown =
        String.join(
            "\n",
            "## " + name + "\n",
            setting + " " + verdict + "\n",
            Tables.markdown(ratios),
            Tables.markdown(runs));
    console.out().println(markdown);
    AtomicFile.writeString(out.resolve(name + ".md"), markdown);

    Plots plots = new Plots(results);
    LineChart time = plots.treeSize("Seconds", Run::time);
    Report report = new Report("Benchmark: " + name).text(setting + " " + verdict);
    faults.forEach(report::note);
    report
        .table(ratios)
        .charts(time)
        .charts(plots.treeSize("Peak MiB", Run::peakMebibytes))
        .charts(plots.profile())
        .table(runs)
        .write(out.resolve(name + ".html"));
    new Report("Tree size against time").charts(time).write(out.resolve(name + "-plot.html"));
    console.progress("wrote " + out.resolve(name).normalize() + ".{csv,md,html}");
  }
}
