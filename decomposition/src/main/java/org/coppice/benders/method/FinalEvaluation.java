package org.coppice.benders.method;

import org.coppice.solver.Status;

/** Finds out what the policy is worth when a limit has ended the training. */
@FunctionalInterface
public interface FinalEvaluation {
  /** Returns the termination, which is better than the limit if the policy proves good enough. */
  Termination evaluate(Status limit);
}
