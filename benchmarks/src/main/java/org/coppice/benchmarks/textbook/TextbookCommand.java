package org.coppice.benchmarks.textbook;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Stopwatch;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.RiskOptions;
import org.coppice.io.InputException;
import org.coppice.io.PathReader;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Step;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs {@link TextbookSddp} to a time limit, and reports as {@code coppice solve --json} does. */
public final class TextbookCommand {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final RiskOptions risk = new RiskOptions();

  @Option(names = "--future-bound", required = true)
  double futureBound;

  @Option(names = "--time-limit", required = true)
  double timeLimit;

  @Option(names = "--seed")
  long seed = 1;

  /** Paths that the final policy is run along, once the clock has stopped. */
  @Option(names = "--given")
  @Nullable Path given;

  private TextbookCommand() {}

  /** Prints each pass to standard error, and one JSON object to standard output. */
  public static void main(String[] args) {
    Console console =
        new Console(
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8));
    try {
      CommandLine.populateCommand(new TextbookCommand(), args).run(console);
    } catch (CommandLine.ParameterException | IllegalArgumentException | InputException e) {
      console.error(String.valueOf(e.getMessage()));
      System.exit(ExitCode.BAD_INPUT);
    }
  }

  private void run(Console console) {
    StochasticProgram program = risk.apply(input.program(input.readForSolving(console)));
    Collection<List<Step>> paths =
        given == null ? List.of() : PathReader.read(given, program, console::warn).values();
    boolean minimizes = program.sense() == Sense.MINIMIZE;
    console.progress("textbook SDDP: " + (minimizes ? "minimize" : "maximize") + ", one core");
    Stopwatch clock = Stopwatch.createStarted();
    DoubleSupplier seconds = () -> clock.elapsed().toNanos() / 1e9;
    try (TextbookSddp sddp = new TextbookSddp(program, futureBound, seed)) {
      int passes = 0;
      double bound;
      do {
        bound = sddp.pass(() -> seconds.getAsDouble() >= timeLimit);
        console.progress(
            String.format(
                Locale.ROOT,
                minimizes ? "%d sampled %s - %.3f" : "%d sampled - %s %.3f",
                ++passes,
                bound,
                seconds.getAsDouble()));
      } while (seconds.getAsDouble() < timeLimit);
      ObjectNode answer =
          JsonNodeFactory.instance
              .objectNode()
              .put("status", "time_limit")
              .put(minimizes ? "lower_bound" : "upper_bound", bound)
              .put("bound_kind", "exact")
              .put("iterations", passes)
              .put("lp_solves", sddp.solves())
              .put("seconds", seconds.getAsDouble());
      paths.stream()
          .mapToDouble(sddp::cost)
          .average()
          .ifPresent(mean -> answer.put("paths_mean", mean));
      console.out().println(answer);
    }
  }
}
