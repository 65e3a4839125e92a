package org.coppice.benders.integer;

import org.coppice.benders.method.Run;
import org.coppice.solver.Status;

/** Unwinds a search that has reached one of the user's limits. */
final class Stopped extends RuntimeException {
  final Status status;

  Stopped(Status status) {
    super(status.name(), null, false, false);
    this.status = status;
  }

  /** Throws if the last iteration has reached a limit without closing the gap. */
  static void check(Run run) {
    Status limit = run.bounds().haveMet() ? null : run.progress().limitReached();
    if (limit != null) {
      throw new Stopped(limit);
    }
  }
}
