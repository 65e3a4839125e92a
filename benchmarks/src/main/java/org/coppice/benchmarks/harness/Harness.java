package org.coppice.benchmarks.harness;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.report.LineChart;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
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
  static final Path ROOT = Path.of(System.getProperty("coppice.root", "."));

  @Parameters(paramLabel = "LIST.toml", arity = "1..*", description = "Lists of instances.")
  List<Path> lists = new ArrayList<>();

  @Option(names = "--out", paramLabel = "DIR", description = "Default: target/benchmarks.")
  Path out = ROOT.resolve("target/benchmarks");

  @Option(
      names = "--shared",
      paramLabel = "DIR",
      description = "What {shared} stands for in a list (default: ../shared).")
  Path shared = ROOT.resolve("../shared");

  @Option(
      names = "--time-limit",
      paramLabel = "SECONDS",
      description = "Instead of the list's limits.")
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
      names = "--configuration",
      paramLabel = "NAME",
      description = "Run this configuration, even an optional one. Repeatable.")
  List<String> configurations = new ArrayList<>();

  @Option(
      names = "--against",
      paramLabel = "FILE",
      description = "Make another installation's bin/coppice the only baseline.")
  @Nullable Path against;

  @Option(names = "--measure", paramLabel = "GOAL", description = Measure.WORDS + ".")
  @Nullable String measure;

  @Option(
      names = "--cutoff",
      paramLabel = "N",
      description = "Stop a baseline once it has taken N times as long as the others.")
  double cutoff = Double.POSITIVE_INFINITY;

  @Option(
      names = "--tolerance",
      paramLabel = "GAP",
      description = "By how much values may differ, relatively (default: 2e-6).")
  double tolerance = 2e-6;

  @Option(names = "--coppice", paramLabel = "FILE", description = "Default: ./coppice.")
  Path launcher = ROOT.resolve("coppice");

  @Option(names = "--generate", description = "Write the lists' generated models, and run nothing.")
  boolean generateOnly;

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
    GeneratedFiles.write(generated(), suites, console);
    if (generateOnly) {
      return ExitCode.SUCCESS;
    }
    Runner runner = new Runner();
    Runtime.getRuntime().addShutdownHook(new Thread(runner::stop));
    String setting = versions(suites) + Runtime.getRuntime().availableProcessors() + " cores.";
    Race.Effort effort = new Race.Effort(repeats, repeatUnder, cutoff);
    boolean sound = true;
    for (Suite suite : suites) {
      Results results = new Results(suite);
      Race race = new Race(runner, results, effort, console, () -> save(results));
      List<String> faults = new ArrayList<>();
      for (Instance instance : suite.instances()) {
        race.run(instance);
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
    checkArgument(cutoff >= 1, "--cutoff must be at least 1");
    checkArgument(tolerance >= 0, "--tolerance must not be negative");
    checkArgument(timeLimit == null || timeLimit > 0, "--time-limit must be positive");
    Map<String, Suite> suites = new LinkedHashMap<>();
    Set<String> unknown = new TreeSet<>(only);
    Set<String> unused = new TreeSet<>(configurations);
    for (Path list : lists) {
      Suite whole =
          new SuiteReader(list, shared, generated(), new Contestant.Coppice(launcher)).read();
      List<Instance> chosen =
          whole.instances().stream()
              .filter(i -> only.isEmpty() || only.contains(i.name()))
              .map(i -> i.with(overridden(i.protocol())))
              .toList();
      chosen.forEach(instance -> unknown.remove(instance.name()));
      whole.configurations().forEach(configuration -> unused.remove(configuration.name()));
      Suite suite = new Suite(whole.name(), whole.folder(), entered(whole), chosen);
      suite.check();
      checkArgument(
          suites.put(suite.name(), suite) == null, "two lists are named %s", suite.name());
    }
    checkArgument(unknown.isEmpty(), "no instance is named %s", String.join(" or ", unknown));
    checkArgument(unused.isEmpty(), "no configuration is named %s", String.join(" or ", unused));
    return suites.values().stream().filter(suite -> !suite.instances().isEmpty()).toList();
  }

  private Path generated() {
    return out.resolve("generated").toAbsolutePath().normalize();
  }

  private Protocol overridden(Protocol listed) {
    Protocol limited = timeLimit == null ? listed : listed.withTimeLimit(timeLimit);
    return measure == null
        ? limited
        : Measure.named(measure)
            .map(limited::withMeasure)
            .orElseThrow(() -> new IllegalArgumentException("--measure is " + Measure.WORDS));
  }

  private List<Configuration> entered(Suite suite) {
    List<Configuration> entered = new ArrayList<>(suite.configurations());
    entered.removeIf(
        c -> configurations.isEmpty() ? c.optional() : !configurations.contains(c.name()));
    if (against != null) {
      // The first configuration says what is raced, even in a list where it is the baseline.
      Configuration first =
          entered.stream()
              .filter(c -> c.solver() instanceof Contestant.Coppice)
              .findFirst()
              .orElse(null);
      entered.replaceAll(c -> c.equals(first) ? c.asChallenger() : c);
      entered.removeIf(Configuration::baseline);
      List<String> flags = first == null ? List.of() : first.flags();
      entered.add(
          new Configuration(
              "other installation", new Contestant.Coppice(against), flags, true, false));
    }
    return entered;
  }

  private static String versions(List<Suite> suites) throws IOException, InterruptedException {
    StringBuilder text = new StringBuilder();
    Set<List<String>> asked = new HashSet<>();
    for (Suite suite : suites) {
      for (Configuration configuration : suite.configurations()) {
        List<String> command = configuration.solver().versionCommand();
        if (!command.isEmpty() && asked.add(command)) {
          text.append(asked.size() > 1 ? configuration.name() + ": " : "");
          text.append(Runner.version(command)).append("; ");
        }
      }
    }
    return text.toString();
  }

  private void save(Results results) throws IOException {
    CsvWriter.write(out.resolve(results.suite.name() + ".csv"), results::writeCsv);
    CsvWriter.write(out.resolve(results.suite.name() + "-bounds.csv"), results::writeBounds);
  }

  private void publish(Results results, String setting, List<String> faults) throws IOException {
    String name = results.suite.name();
    String verdict =
        "Times are "
            + results.suite.instances().stream()
                .map(instance -> results.suite.measure(instance).description)
                .distinct()
                .collect(Collectors.joining(", or "))
            + (faults.isEmpty() ? ". No values conflict." : ". The check of the values FAILED.");
    List<Table> summaries = Tables.summaries(results);
    Table runs = Tables.runs(results);
    String markdown =
        String.join(
            "\n",
            "## " + name + "\n",
            setting + " " + verdict + "\n",
            summaries.stream().map(Tables::markdown).collect(Collectors.joining("\n")),
            Tables.markdown(runs));
    console.out().println(markdown);
    AtomicFile.writeString(out.resolve(name + ".md"), markdown);

    Plots plots = new Plots(results);
    LineChart time = plots.treeSize("Seconds", Run::time);
    LineChart[] bounds = plots.bounds().toArray(new LineChart[0]);
    Report report = new Report("Benchmark: " + name).text(setting + " " + verdict);
    faults.forEach(report::note);
    summaries.forEach(report::table);
    report
        .charts(time)
        .charts(plots.treeSize("Peak MiB", Run::peakMebibytes))
        .charts(plots.profile())
        .table(runs)
        .charts(bounds)
        .write(out.resolve(name + ".html"));
    new Report("Tree size against time").charts(time).write(out.resolve(name + "-plot.html"));
    new Report("Bound against time").charts(bounds).write(out.resolve(name + "-bounds.html"));
    console.progress("wrote " + out.resolve(name).normalize() + ".{csv,md,html}");
  }
}
