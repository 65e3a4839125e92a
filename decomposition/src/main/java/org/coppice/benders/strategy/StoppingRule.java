package org.coppice.benders.strategy;

import java.io.Serializable;

/** A further reason to end a solve. The status is then {@code ITERATION_LIMIT}. */
@FunctionalInterface
public interface StoppingRule extends Serializable {
  /** Returns whether to stop after this iteration. */
  boolean shouldStop(Iteration iteration);
}
