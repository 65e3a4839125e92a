package org.coppice.benchmarks.harness;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.Version;
import org.coppice.cli.command.Console;
import org.coppice.model.StochasticProgram;

/** A suite that a Java program puts together, and that runs in that program's JVM. */
public final class JavaSuite {
  /** An untimed run of this many seconds gives the JVM a configuration's code to compile. */
  private static final double WARM_UP = 1;

  private record Entry(Instance instance, Supplier<InProcess.Posed> posed) {}

  private record Listed(Path file, Path shared) {}

  private final List<Listed> lists = new ArrayList<>();
  private final String name;
  private final Console console;
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final List<Configuration> configurations = new ArrayList<>();

  /** Starts a suite, whose files will have its name. */
  public JavaSuite(String name, Console console) {
    checkArgument(name.matches("[^/\\\\\\p{Cntrl}]+"), "\"%s\" cannot be the name of a file", name);
    this.name = name;
    this.console = console;
  }

  /** Adds an instance that is a program. */
  public void add(String instance, StochasticProgram program) {
    add(
        Instance.of(instance, List.of()),
        () -> new InProcess.Posed(program, BendersSolver.create()));
  }

  /** Adds an instance that is given as to {@code coppice solve}. */
  public void add(String instance, List<String> arguments) {
    add(Instance.of(instance, arguments), Path.of(""));
  }

  /** Has the instances of a list added when the suite runs, beside whose files its models go. */
  public void addAll(Path list, Path shared) {
    lists.add(new Listed(list, shared));
  }

  private void addListed(Path out) throws IOException {
    Path generated = out.resolve("generated").toAbsolutePath().normalize();
    while (!lists.isEmpty()) {
      Listed next = lists.remove(0);
      Suite listed =
          new SuiteReader(next.file, next.shared, generated, new Contestant.Coppice(Path.of("")))
              .read();
      GeneratedFiles.write(generated, List.of(listed), console);
      listed.instances().forEach(instance -> add(instance, listed.folder()));
    }
  }

  private void add(Instance instance, Path folder) {
    SolveArguments arguments = SolveArguments.of(instance.arguments(), folder);
    add(instance, Suppliers.memoize(() -> arguments.read(console)));
  }

  private void add(Instance instance, Supplier<InProcess.Posed> posed) {
    checkArgument(
        entries.putIfAbsent(instance.name(), new Entry(instance, posed)) == null,
        "two instances are named %s",
        instance.name());
  }

  /** Adds a configuration. */
  public void add(
      String configuration, Consumer<BendersSolver.Builder> settings, boolean baseline) {
    checkArgument(
        configurations.stream().noneMatch(other -> other.name().equals(configuration)),
        "two configurations are named %s",
        configuration);
    InProcess solver =
        new InProcess(
            instance -> requireNonNull(entries.get(instance.name())).posed.get(), settings);
    configurations.add(new Configuration(configuration, solver, List.of(), baseline, false));
  }

  /**
   * Runs everything.
   *
   * @param timeLimit in seconds, instead of the instances' own
   * @param within how near the best bound the goal lies; empty if it is the end of a proof
   */
  public Remarks run(List<Long> seeds, OptionalDouble timeLimit, OptionalDouble within, Path out)
      throws IOException, InterruptedException {
    addListed(out);
    checkArgument(
        !entries.isEmpty() && !configurations.isEmpty(),
        "an experiment needs an instance and a configuration");
    List<Instance> instances = new ArrayList<>();
    for (Entry entry : entries.values()) {
      Protocol protocol =
          new Protocol(
              timeLimit.orElse(entry.instance.protocol().timeLimit()),
              within.isPresent() ? Measure.BEST_BOUND : Measure.SOLVE,
              within.orElse(0),
              Optional.empty(),
              1);
      instances.add(entry.instance.with(protocol));
    }
    Suite suite = new Suite(name, Path.of(""), List.copyOf(configurations), instances, seeds);
    suite.check();
    // A file that cannot be read should not wait for hours of runs.
    entries.values().forEach(entry -> requireNonNull(entry.posed.get()));
    Runner runner = new Runner();
    Instance first = instances.get(0);
    for (Configuration configuration : configurations) {
      double limit = Math.min(WARM_UP, first.protocol().timeLimit());
      runner.run(suite.folder(), first, configuration, Round.FIRST, limit, Double.NaN);
    }
    Race.Effort once = new Race.Effort(1, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    String versions = String.join("; ", Version.lines()) + "; ";
    return new Session(runner, once, Session.TOLERANCE, versions, out, console).run(suite);
  }
}
