package org.coppice.benchmarks.protocol;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import java.util.OptionalDouble;
import org.coppice.cli.command.Console;
import org.coppice.model.Sense;

/** Reports an SDDP's passes and its answer as {@code coppice solve --json} does. */
public final class SddpReport {
  private final Console console;
  private final boolean minimizes;
  private final int threads;
  private int passes;
  private double bound;
  private double seconds;

  /** Prints the headline. */
  public SddpReport(Console console, String solver, Sense sense, int threads) {
    this.console = console;
    this.threads = threads;
    minimizes = sense == Sense.MINIMIZE;
    String cores = threads == 1 ? "one core" : threads + " cores";
    console.progress(solver + ": " + (minimizes ? "minimize" : "maximize") + ", " + cores);
  }

  /** Prints the bound that cuts prove after a pass, in the program's units. */
  public void pass(double proved, double elapsed) {
    bound = proved;
    seconds = elapsed;
    String format = minimizes ? "%d sampled %s - %.3f" : "%d sampled - %s %.3f";
    console.progress(String.format(Locale.ROOT, format, ++passes, bound, seconds));
  }

  /** Prints the answer as of the last pass, with the policy's mean cost on any given paths. */
  public void finish(long lpSolves, OptionalDouble pathsMean) {
    ObjectNode answer =
        JsonNodeFactory.instance
            .objectNode()
            .put("status", "time_limit")
            .put(minimizes ? "lower_bound" : "upper_bound", bound)
            .put("bound_kind", "exact")
            .put("iterations", passes)
            .put("lp_solves", lpSolves)
            .put("seconds", seconds)
            .put("threads", threads);
    pathsMean.ifPresent(mean -> answer.put("paths_mean", mean));
    console.out().println(answer);
  }
}
