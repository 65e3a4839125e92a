package org.coppice.benders.method;

import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.RootSolution;
import org.jspecify.annotations.Nullable;

/** Decides after each pass whether a solve ends although its bounds have not met. */
@FunctionalInterface
public interface Stopping {
  /**
   * Returns how the solve ends, or null to go on.
   *
   * @param root the first stage, solved with the pass's cuts
   */
  @Nullable Termination check(PassResult pass, RootSolution root);

  /** Returns the rule that asks this one first, and then another. */
  default Stopping or(Stopping other) {
    return (pass, root) -> {
      Termination end = check(pass, root);
      return end != null ? end : other.check(pass, root);
    };
  }
}
