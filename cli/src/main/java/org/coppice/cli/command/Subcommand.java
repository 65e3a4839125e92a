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

  /**
   * Does the work and returns an {@link ExitCode}. An {@link IllegalArgumentException}, an input
   * error or an I/O error is shown as its message alone, and counts as bad usage or input.
   */
  public abstract int run(Console console) throws IOException;
}
