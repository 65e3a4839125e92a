package org.coppice.cli.solve;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.coppice.cli.command.Console;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.command.Json;
import org.coppice.cli.output.Summary;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.coppice.support.Background;
import org.jspecify.annotations.Nullable;

/** Counts the building of a program, which for a long workshop takes seconds, against the limit. */
final class SetUp {

  /** A program that is built this soon is not given up, so that a tiny limit gets a full answer. */
  private static final Duration GRACE = Duration.ofSeconds(1);

  private final SolveOptions options;
  private final long start = System.nanoTime();

  SetUp(SolveOptions options) {
    this.options = options;
  }

  /** Returns the program, unless the time runs out or the command is cancelled first. */
  Optional<StochasticProgram> build(Callable<StochasticProgram> builder) {
    Background<StochasticProgram> building = Background.start("coppice-set-up", builder);
    return building.await(this::mustGiveUp) ? Optional.of(building.result()) : Optional.empty();
  }

  private boolean mustGiveUp() {
    boolean late = options.timeLimit().filter(limit -> elapsed().compareTo(limit) > 0).isPresent();
    return (late || options.isCancelled()) && elapsed().compareTo(GRACE) > 0;
  }

  /** Returns the options with what is left of the time limit. */
  SolveOptions remaining() {
    return options
        .timeLimit()
        .map(limit -> limit.minus(elapsed()))
        .map(
            left ->
                options.withTimeLimit(
                    left.isNegative() || left.isZero() ? Duration.ofNanos(1) : left))
        .orElse(options);
  }

  Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - start);
  }

  /** Says that there is no program, and returns the exit code. */
  int giveUp(boolean json, Console console) throws IOException {
    Status status = options.isCancelled() ? Status.INTERRUPTED : Status.TIME_LIMIT;
    console.note("Stopped while the program was still being built, so there is no result.");
    if (json) {
      Map<String, @Nullable Object> object = new LinkedHashMap<>();
      object.put("status", status);
      object.put("objective", null);
      object.put("lower_bound", null);
      object.put("upper_bound", null);
      object.put("seconds", Summary.seconds(elapsed()));
      Json.print(object, console.out());
    }
    return ExitCode.of(status);
  }
}
