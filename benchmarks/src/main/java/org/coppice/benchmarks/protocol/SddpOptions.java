package org.coppice.benchmarks.protocol;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.coppice.cli.command.Console;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.RiskOptions;
import org.coppice.io.PathReader;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Step;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of an SDDP that runs to a time limit. */
public final class SddpOptions {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final RiskOptions risk = new RiskOptions();

  /** The future's value is at least this after any stage; at most, if maximised. */
  @Option(names = "--future-bound", required = true)
  public double futureBound;

  @Option(names = "--time-limit", required = true)
  public double timeLimit;

  @Option(names = "--seed")
  public long seed = 1;

  @Option(names = "--given")
  @Nullable Path given;

  /** Reads the program. */
  public StochasticProgram program(Console console) {
    return risk.apply(input.program(input.readForSolving(console)));
  }

  /** Reads the paths that the final policy is run along, once the clock has stopped. */
  public Collection<List<Step>> paths(StochasticProgram program, Console console) {
    return given == null ? List.of() : PathReader.read(given, program, console::warn).values();
  }
}
