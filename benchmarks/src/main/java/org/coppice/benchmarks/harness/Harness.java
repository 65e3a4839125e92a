package org.coppice.benchmarks.harness;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.io.InputException;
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
      "  bin/coppice-benchmark benchmarks/lists/smoke.toml --seeds 1,2,3"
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
      names = "--seeds",
      paramLabel = "N",
      split = ",",
      description = "Run with each of these seeds, instead of the list's.")
  List<Long> seeds = new ArrayList<>();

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
  double tolerance = Session.TOLERANCE;

  @Option(names = "--coppice", paramLabel = "FILE", description = "Default: this installation's.")
  Path launcher = Path.of(System.getProperty("coppice.launcher", "coppice"));

  @Option(names = "--generate", description = "Write the lists' generated models, and run nothing.")
  boolean generateOnly;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private final Console console;
  private final Versions versions = new Versions();

  private Harness(Console console) {
    this.console = console;
  }

  /** Exits with 0 if all values agree, 1 if they do not or a run failed, and 2 on bad usage. */
  public static void main(String[] args) throws InterruptedException {
    System.exit(run(Console.standard(), args));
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
    GeneratedFiles.write(generated(), suites, console);
    if (generateOnly) {
      return ExitCode.SUCCESS;
    }
    Runner runner = new Runner();
    Runtime.getRuntime().addShutdownHook(new Thread(runner::stop));
    Race.Effort effort = new Race.Effort(repeats, repeatUnder, cutoff);
    Session session = new Session(runner, effort, tolerance, versions.text(), out, console);
    boolean sound = true;
    for (Suite suite : suites) {
      sound &= session.run(suite).faults().isEmpty();
    }
    return sound ? ExitCode.SUCCESS : ExitCode.FAILURE;
  }

  private List<Suite> read() throws InterruptedException {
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
      Suite suite =
          new Suite(
              whole.name(),
              whole.folder(),
              installed(entered(whole)),
              chosen,
              seeds.isEmpty() ? whole.seeds() : seeds.stream().distinct().toList());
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

  /** Leaves out the peers that are not installed, unless they were asked for by name. */
  private List<Configuration> installed(List<Configuration> entered) throws InterruptedException {
    List<Configuration> installed = new ArrayList<>();
    for (Configuration one : entered) {
      if (generateOnly || versions.ask(one)) {
        installed.add(one);
      } else {
        checkArgument(
            one.solver() instanceof Contestant.Peer && configurations.isEmpty(),
            "the solver of %s cannot be run",
            one.name());
        console.warn(one.name() + " cannot be run, so the ratios are against the other baselines");
      }
    }
    return installed;
  }
}
