package org.coppice.cli.workshop;

import java.io.IOException;
import java.util.Comparator;
import java.util.stream.Stream;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.SolverOptions;
import org.coppice.cli.command.Subcommand;
import org.coppice.flowcontrol.policy.UnsolvedException;
import org.coppice.solver.Status;
import picocli.CommandLine.Mixin;

/** A command that takes many solves, and ends as the least successful of them did. */
abstract class WorkshopCommand extends Subcommand {
  @Mixin final SolverOptions solverOptions = new SolverOptions();

  abstract Status study(Console console) throws IOException;

  @Override
  public final int run(Console console) throws IOException {
    try (solverOptions) {
      return ExitCode.of(study(console));
    } catch (UnsolvedException e) {
      console.error(String.valueOf(e.getMessage()));
      return ExitCode.of(e.status());
    }
  }

  static Status worst(Stream<Status> statuses) {
    return statuses.max(Comparator.comparingInt(WorkshopCommand::severity)).orElseThrow();
  }

  private static int severity(Status status) {
    return switch (status) {
      case OPTIMAL -> 0;
      case CONVERGED -> 1;
      case TIME_LIMIT, ITERATION_LIMIT, INTERRUPTED -> 2;
      case INFEASIBLE, UNBOUNDED, NUMERICAL_FAILURE -> 3;
    };
  }
}
