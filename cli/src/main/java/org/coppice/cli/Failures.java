package org.coppice.cli;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CancellationException;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.io.InputException;
import org.coppice.solver.UnsupportedProgramException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever a command throws into a short message and an exit code. */
final class Failures {
  private static final String TRACE_PROPERTY = "coppice.trace";

  /** How the native module's errors begin. */
  private static final String NATIVE_SHORTAGE = "no native memory";

  private Failures() {}

  static int report(Throwable failure, Console console) {
    if (Boolean.getBoolean(TRACE_PROPERTY)) {
      failure.printStackTrace(console.err());
    }
    if (Throwables.getRootCause(failure) instanceof OutOfMemoryError shortage) {
      console.error(describe(shortage) + ", or solve a sample with --sample M");
      return ExitCode.FAILURE;
    }
    if (failure instanceof CancellationException) {
      console.error("stopped before there was a result");
      return ExitCode.STOPPED;
    }
    if (failure instanceof ParameterException usage) {
      console.error(String.valueOf(usage.getMessage()));
      UnmatchedArgumentException.printSuggestions(usage, console.err());
      console.note("See '" + usage.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
      return ExitCode.BAD_INPUT;
    }
    if (failure instanceof UnsupportedProgramException refusal) {
      console.error(refusal.getMessage() + "\n" + remedy(refusal.reason()));
      return ExitCode.BAD_INPUT;
    }
    Throwable cause = failure instanceof UncheckedIOException io ? io.getCause() : failure;
    if (cause instanceof InputException
        || cause instanceof IOException
        || cause instanceof IllegalArgumentException) {
      console.error(String.valueOf(cause.getMessage()));
      return ExitCode.BAD_INPUT;
    }
    console.error(
        failure + "\nFor a stack trace, run again with JAVA_OPTS=-D" + TRACE_PROPERTY + "=true.");
    return ExitCode.FAILURE;
  }

  /** A larger heap would leave the LP solvers even less. */
  private static String describe(OutOfMemoryError shortage) {
    String heap = "Java heap of " + (Runtime.getRuntime().maxMemory() >> 20) + " MiB";
    return String.valueOf(shortage.getMessage()).startsWith(NATIVE_SHORTAGE)
        ? "out of memory in the LP solver, outside the "
            + heap
            + "; give the process more, leave it more with a lower JAVA_OPTS=-Xmx"
        : "out of memory with a " + heap + "; allow more, as in JAVA_OPTS=-Xmx16g";
  }

  private static String remedy(UnsupportedProgramException.Reason reason) {
    return switch (reason) {
      case INTEGER_RECOURSE ->
          "Use --method extensive to keep the integers, or --relax to drop them.";
      case TOO_MANY_OUTCOMES ->
          "Use --sample M to solve M sampled scenarios, or 'coppice saa' for confidence intervals.";
      case TREE_TOO_LARGE ->
          "--sample M gives a tree of M scenarios, and 'coppice saa' gives confidence intervals. If"
              + " the size comes from many stages, 'coppice solve --method benders' takes the tree"
              + " as it is.";
    };
  }
}
