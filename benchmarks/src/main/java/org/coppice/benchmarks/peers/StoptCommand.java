package org.coppice.benchmarks.peers;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.coppice.benchmarks.protocol.Command;
import org.coppice.benchmarks.protocol.SddpOptions;
import org.coppice.benchmarks.protocol.SddpReport;
import org.coppice.cli.command.Console;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Step;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Runs StOpt's SDDP to a time limit, on warm Clp LPs with lazy cuts. The driver is {@code
 * stopt.cpp}, and its clock starts once it has been handed the program.
 */
public final class StoptCommand extends Command {
  private static final int MOST_THREADS = 1024;

  @Mixin final SddpOptions options = new SddpOptions();

  @Option(names = "--threads")
  int threads = Runtime.getRuntime().availableProcessors();

  /**
   * Has the driver keep the cuts of earlier passes, where StOpt would read them all from its
   * archive in every pass. That is most of its work on small LPs.
   */
  @Option(names = "--cache-cuts")
  boolean cachesCuts;

  @Option(names = "--version", versionHelp = true)
  boolean version;

  StoptCommand() {}

  /** Prints each pass to standard error, and one JSON object to standard output. */
  public static void main(String[] args) {
    new StoptCommand().executeAndExit(args);
  }

  @Override
  protected void run(Console console) throws IOException {
    if (version) {
      console.out().println(Peer.STOPT.version());
      return;
    }
    checkArgument(
        threads >= 1 && threads <= MOST_THREADS, "--threads must be from 1 to %s", MOST_THREADS);
    checkArgument(options.timeLimit >= 0, "--time-limit cannot be %s", options.timeLimit);
    checkArgument(Double.isFinite(options.futureBound), "--future-bound must be finite");
    Path executable = Peer.STOPT.driver();
    StochasticProgram program = options.program(console);
    solve(program, options.paths(program, console), executable, console);
  }

  void solve(
      StochasticProgram program, Collection<List<Step>> paths, Path executable, Console console)
      throws IOException {
    Lattice lattice = new Lattice(program);
    double scale = lattice.costScale();
    SddpReport report = new SddpReport(console, "StOpt's SDDP", program.sense(), threads);
    try (Driver driver = new Driver("StOpt", executable, List.of())) {
      driver.send(
          program.stages().size(),
          paths.size(),
          threads,
          Long.hashCode(options.seed),
          cachesCuts ? 1 : 0);
      driver.send(new double[] {options.futureBound * scale, options.timeLimit});
      lattice.send(driver);
      for (List<Step> path : paths) {
        lattice.send(path, driver);
      }
      long solves = 0;
      for (double[] pass = driver.receive(); pass.length > 0; pass = driver.receive()) {
        report.pass(pass[0] / scale, pass[1]);
        solves = (long) pass[2];
      }
      report.finish(solves, Arrays.stream(driver.receive()).map(mean -> mean / scale).findAny());
    }
  }
}
