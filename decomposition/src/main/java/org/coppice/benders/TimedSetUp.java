package org.coppice.benders;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.coppice.internal.Deadline;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;

/**
 * Opens a session within a solve's deadline. Scaling and laying out a huge graph takes seconds and
 * cannot be interrupted, so that runs on a thread which a stopped solve leaves to finish.
 */
final class TimedSetUp {
  /** A smaller graph is set up before anyone would notice. */
  private static final int LEAST_NODES = 20_000;

  private static final Duration POLL = Duration.ofMillis(20);

  private TimedSetUp() {}

  /** Returns the session, or null if the solve had to stop first. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for an abandoned session to close.
  static @Nullable BendersSession open(
      BendersSolver solver, StochasticProgram program, Deadline deadline) {
    if (program.nodes().size() < LEAST_NODES
        || solver.options().timeLimit().isEmpty()
        || solver.start != null) {
      return solver.open(program);
    }
    CompletableFuture<BendersSession> opening =
        CompletableFuture.supplyAsync(() -> solver.open(program), TimedSetUp::startThread);
    while (!opening.isDone() && !deadline.getAsBoolean()) {
      Uninterruptibles.sleepUninterruptibly(POLL);
    }
    if (!opening.isDone()) {
      opening.thenAccept(BendersSession::close);
      return null;
    }
    try {
      return opening.join();
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw e;
    }
  }

  private static void startThread(Runnable task) {
    Thread thread = new Thread(task, "coppice-set-up");
    thread.setDaemon(true);
    thread.start();
  }
}
