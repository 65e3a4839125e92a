package org.coppice.cli.solve;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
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
      names = "--export-cuts",
      paramLabel = "FILE",
      description = "Write the final cuts by state name, to a .csv or .json file.")
  @Nullable Path cuts;

  @Option(
      names = "--resume",
      paramLabel = "FILE",
      description =
          "Start from a saved policy or a checkpoint. Only the initial state and first stage may"
              + " have changed.")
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
    checkArgument(
        cuts == null || hasExtension(cuts, ".csv") || hasExtension(cuts, ".json"),
        "the file of --export-cuts must end in .csv or .json");
    checkArgument(
        cuts == null
            || resume == null
            || !Files.exists(cuts)
            || !Files.exists(resume)
            || !Files.isSameFile(cuts, resume),
        "%s is an input, and would be overwritten",
        cuts);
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
    if (ExitCode.of(result.status()) == ExitCode.NO_OPTIMUM) {
      Stream.of(save, cuts)
          .filter(Objects::nonNull)
          .forEach(file -> console.warn("there is no policy, so " + file + " was not written"));
      return;
    }
    if (save != null) {
      result.policy().save(save);
    }
    if (cuts != null && hasExtension(cuts, ".csv")) {
      result.policy().writeCutsCsv(cuts);
    } else if (cuts != null) {
      result.policy().writeCutsJson(cuts);
    }
  }

  private static boolean hasExtension(Path file, String extension) {
    String name = Ascii.toLowerCase(file.toString());
    return name.endsWith(extension) || name.endsWith(extension + ".gz");
  }
}
