package org.coppice.benchmarks.protocol;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.io.InputException;
import picocli.CommandLine;

/** A baseline's command line, whose options are picocli's. */
public abstract class Command {
  /** Prints any progress to standard error, and one JSON object to standard output. */
  protected abstract void run(Console console) throws IOException;

  /** Parses the arguments and runs, and returns the exit code. */
  public final int execute(Console console, String... args) {
    try {
      CommandLine.populateCommand(this, args).run(console);
      return ExitCode.SUCCESS;
    } catch (CommandLine.ParameterException | IllegalArgumentException | InputException e) {
      console.error(String.valueOf(e.getMessage()));
      return ExitCode.BAD_INPUT;
    } catch (IOException | UncheckedIOException e) {
      console.error(String.valueOf(e.getMessage()));
      return ExitCode.FAILURE;
    }
  }

  /** Runs as the whole process. */
  protected final void executeAndExit(String... args) {
    System.exit(execute(Console.standard(), args));
  }
}
