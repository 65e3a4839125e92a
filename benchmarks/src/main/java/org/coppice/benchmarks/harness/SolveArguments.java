package org.coppice.benchmarks.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.Problem;
import org.coppice.cli.command.SolverOptions;
import org.coppice.cli.options.BendersOptions;
import org.coppice.cli.options.InputOptions;
import org.coppice.cli.options.RiskOptions;
import org.coppice.cli.options.SampleOptions;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** The arguments of {@code coppice solve} that say what to solve, and how. */
final class SolveArguments {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final SampleOptions sample = new SampleOptions();
  @Mixin final RiskOptions risk = new RiskOptions();
  @Mixin final SolverOptions solver = new SolverOptions();
  @Mixin final BendersOptions benders = new BendersOptions();

  private SolveArguments() {}

  /** Parses arguments whose relative paths start at a folder. */
  static SolveArguments of(List<String> words, Path folder) {
    SolveArguments arguments = new SolveArguments();
    try {
      new CommandLine(arguments)
          .registerConverter(Path.class, folder::resolve)
          .parseArgs(words.toArray(String[]::new));
    } catch (CommandLine.ParameterException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
    return arguments;
  }

  InProcess.Posed read(Console console) {
    Problem read = input.readForSolving(console);
    Problem problem = sample.caveat().isPresent() ? read : read.forTraining(null, risk);
    try {
      return new InProcess.Posed(
          risk.apply(sample.apply(input.program(problem), solver.seed(), console)),
          benders.builder(solver.open(console)).build());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
