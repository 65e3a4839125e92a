package org.coppice.cli.command;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** A command such as {@code solve}. Picocli fills its annotated fields before it runs. */
@Command(sortOptions = false, abbreviateSynopsis = true, optionListHeading = "%nOptions:%n")
public abstract class Subcommand {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @Option(names = "--quiet", description = "Show no progress.")
  boolean quiet;

  /** Runs the command, with or without progress. */
  public final int start(Console console) throws IOException {
    if (quiet) {
      console.hideProgress();
    }
    return run(console);
  }

  /**
   * Does the work and returns an {@link ExitCode}. An {@link IllegalArgumentException}, an input
   * error or an I/O error is shown as its message alone, and counts as bad usage or input.
   */
  public abstract int run(Console console) throws IOException;
}
