package org.coppice.cli.solve;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.Policy;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.SolverOptions;
import org.coppice.cli.options.MethodOptions;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The files that a solve's policy starts from and goes to. */
final class PolicyOptions extends MethodOptions {
  @Option(names = "--save-policy", paramLabel = "FILE", description = "Save the final policy.")
  @Nullable Path save;

  @Option(
      names = "--resume",
      paramLabel = "FILE",
      description = "Start from a saved policy or a checkpoint of the same program.")
  @Nullable Path resume;

  @Option(
      names = "--checkpoint",
      paramLabel = "FILE",
      description = "Save the policy periodically and atomically.")
  @Nullable Path checkpoint;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "SECONDS",
      description = "Time between checkpoints (default: 60).")
  @Nullable Double interval;

  void configure(BendersSolver.Builder solver, StochasticProgram program, Console console)
      throws IOException {
    if (checkpoint != null) {
      solver.checkpoint(
          checkpoint,
          SolverOptions.duration("--checkpoint-every", interval == null ? 60 : interval));
    } else {
      checkArgument(interval == null, "--checkpoint-every needs --checkpoint FILE");
    }
    if (resume == null) {
      return;
    }
    // One command line then serves a batch job's first run and all its restarts.
    if (resume.equals(checkpoint) && Files.notExists(resume)) {
      console.note("There is no checkpoint " + resume + " yet; starting afresh.");
    } else {
      solver.startFrom(Policy.load(resume, program));
    }
  }

  /** Returns the file for the final policy, unless it is the checkpoint. */
  @Nullable Path separateSave() {
    return Objects.equals(save, checkpoint) ? null : save;
  }

  void save(BendersResult result, Console console) throws IOException {
    if (save == null) {
      return;
    }
    if (ExitCode.of(result.status()) == ExitCode.NO_OPTIMUM) {
      console.warn("there is no policy, so " + save + " was not written");
    } else {
      result.policy().save(save);
    }
  }
}
