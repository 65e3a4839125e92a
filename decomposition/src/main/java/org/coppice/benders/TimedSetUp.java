package org.coppice.benders;

import org.coppice.internal.Deadline;
import org.coppice.model.StochasticProgram;
import org.coppice.support.Background;
import org.jspecify.annotations.Nullable;

/**
 * Opens a session within a solve's deadline. Scaling and laying out a huge graph takes seconds and
 * cannot be interrupted, so that runs on a thread which a stopped solve leaves to finish.
 */
final class TimedSetUp {
  /** A smaller graph is set up before anyone would notice. */
  private static final int LEAST_NODES = 20_000;

  private TimedSetUp() {}

  /** Returns the session, or null if the solve had to stop first. */
  static @Nullable BendersSession open(
      BendersSolver solver, StochasticProgram program, Deadline deadline) {
    if (program.nodes().size() < LEAST_NODES
        || solver.options().timeLimit().isEmpty()
        || solver.start != null) {
      return solver.open(program);
    }
    Background<BendersSession> opening =
        Background.start("coppice-set-up", () -> solver.open(program));
    if (opening.await(deadline)) {
      return opening.result();
    }
    opening.abandon(BendersSession::close);
    return null;
  }
}
