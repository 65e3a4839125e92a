package org.coppice.benchmarks.textbook;

import com.google.common.base.Stopwatch;
import java.util.Collection;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.coppice.benchmarks.protocol.Command;
import org.coppice.benchmarks.protocol.SddpOptions;
import org.coppice.benchmarks.protocol.SddpReport;
import org.coppice.cli.command.Console;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Step;
import picocli.CommandLine.Mixin;

/** Runs {@link TextbookSddp} to a time limit, and reports as {@code coppice solve --json} does. */
public final class TextbookCommand extends Command {
  @Mixin final SddpOptions options = new SddpOptions();

  private TextbookCommand() {}

  /** Prints each pass to standard error, and one JSON object to standard output. */
  public static void main(String[] args) {
    new TextbookCommand().executeAndExit(args);
  }

  @Override
  protected void run(Console console) {
    StochasticProgram program = options.program(console);
    Collection<List<Step>> paths = options.paths(program, console);
    SddpReport report = new SddpReport(console, "textbook SDDP", program.sense(), 1);
    Stopwatch clock = Stopwatch.createStarted();
    DoubleSupplier seconds = () -> clock.elapsed().toNanos() / 1e9;
    try (TextbookSddp sddp = new TextbookSddp(program, options.futureBound, options.seed)) {
      double elapsed;
      do {
        double bound = sddp.pass(() -> seconds.getAsDouble() >= options.timeLimit);
        elapsed = seconds.getAsDouble();
        report.pass(bound, elapsed);
      } while (elapsed < options.timeLimit);
      report.finish(sddp.solves(), paths.stream().mapToDouble(sddp::cost).average());
    }
  }
}
