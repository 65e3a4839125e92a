package org.coppice.benders.method;

import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Precision;
import org.coppice.benders.pass.RootSolution;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** Ends a solve whose true bounds have met, have crossed, or cannot be brought together. */
record BoundsTest(Bounds bounds, Precision precision, Conflicts conflicts) implements Stopping {
  @Override
  public @Nullable Termination check(PassResult pass, RootSolution root) {
    if (bounds.contradict()) {
      return conflicts.failure(
          "rounding errors made a cut invalid, or one of your own is wrong,", root.visit());
    }
    if (bounds.haveMet()) {
      return Termination.of(Status.OPTIMAL);
    }
    if (pass.hasStalled() && pass.isExact() && !pass.isBoxed() && !precision.tighten()) {
      return conflicts.failure("rounding errors keep the bounds apart", root.visit());
    }
    return null;
  }
}
