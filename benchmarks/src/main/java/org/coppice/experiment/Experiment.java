package org.coppice.experiment;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.coppice.benchmarks.harness.JavaSuite;
import org.coppice.benchmarks.harness.Remarks;
import org.coppice.benders.BendersSolver;
import org.coppice.cli.command.Console;
import org.coppice.model.StochasticProgram;

/**
 * Solves every instance under every configuration and seed, and writes tables and plots of how they
 * compare. The runs take turns in this JVM, after a short one of each configuration that is not
 * timed. Each setter returns this experiment.
 *
 * <pre>{@code
 * Experiment.named("cuts")
 *     .instance("plant", program)
 *     .baseline("single", solver -> solver.cutAggregation(CutAggregation.single()))
 *     .configuration("multi", solver -> solver.cutAggregation(CutAggregation.multi()))
 *     .seeds(1, 2, 3, 4, 5)
 *     .run(Path.of("results"));
 * }</pre>
 */
public final class Experiment {
  private final JavaSuite suite;
  private Consumer<BendersSolver.Builder> shared = solver -> {};
  private List<Long> seeds = List.of();
  private OptionalDouble timeLimit = OptionalDouble.empty();
  private OptionalDouble within = OptionalDouble.of(0.01);

  private Experiment(String name) {
    suite = new JavaSuite(name, Console.standard());
  }

  /** Starts an experiment. The names of its files will begin with this one. */
  public static Experiment named(String name) {
    return new Experiment(name);
  }

  /** Adds a program to solve. */
  public Experiment instance(String name, StochasticProgram program) {
    suite.add(name, program);
    return this;
  }

  /**
   * Adds a program from files.
   *
   * @param more as for {@code coppice solve}: further files, and options on how to read and solve
   *     them
   */
  public Experiment instance(String name, String input, String... more) {
    suite.add(name, Lists.asList(input, more));
    return this;
  }

  /**
   * Adds the instances of a benchmark list, with their time limits and known optima.
   *
   * @param shared what <code>{shared}</code> stands for in it
   */
  public Experiment instancesOf(Path list, Path shared) {
    suite.addAll(list, shared);
    return this;
  }

  /**
   * Adds a way to solve. It is called for each run, so a plug-in that it creates starts afresh. The
   * experiment then sets the solver's seed. If it gives a time limit, the shorter one holds.
   */
  public Experiment configuration(String name, Consumer<BendersSolver.Builder> settings) {
    return add(name, settings, false);
  }

  /** Adds a configuration that the others get a ratio to. Of several, the fastest counts. */
  public Experiment baseline(String name, Consumer<BendersSolver.Builder> settings) {
    return add(name, settings, true);
  }

  /** Adds settings that all configurations start from, such as a limit on iterations. */
  public Experiment common(Consumer<BendersSolver.Builder> settings) {
    shared = shared.andThen(settings);
    return this;
  }

  /** Sets the seeds. By default there is one run, with the solver's own. */
  public Experiment seeds(long... values) {
    seeds = Arrays.stream(values).distinct().boxed().toList();
    return this;
  }

  /** Limits each run. The default is a listed instance's own limit, or else 200 seconds. */
  public Experiment timeLimit(Duration limit) {
    checkArgument(!limit.isNegative() && !limit.isZero(), "the time limit must be positive");
    timeLimit = OptionalDouble.of(limit.toSeconds() + limit.toNanosPart() / 1e9);
    return this;
  }

  /**
   * Compares the runs by what they take to bring their bound within a relative gap of the best that
   * any run has on the instance. This is the default, with a gap of 0.01.
   */
  public Experiment timedToBestBound(double gap) {
    checkArgument(gap >= 0 && Double.isFinite(gap), "the gap must be a number from 0, not %s", gap);
    within = OptionalDouble.of(gap);
    return this;
  }

  /** Compares the runs by what they take to end optimal, infeasible or unbounded. */
  public Experiment timedToProof() {
    within = OptionalDouble.empty();
    return this;
  }

  /** Runs the experiment, prints its progress and tables, and writes its files into a folder. */
  public ExperimentResult run(Path folder) throws IOException, InterruptedException {
    Remarks remarks = suite.run(seeds, timeLimit, within, folder);
    return new ExperimentResult(remarks.faults(), remarks.warnings());
  }

  private Experiment add(String name, Consumer<BendersSolver.Builder> settings, boolean baseline) {
    suite.add(name, solver -> shared.andThen(settings).accept(solver), baseline);
    return this;
  }
}
