package org.coppice.benders.pass;

import org.coppice.benders.node.Effort;
import org.jspecify.annotations.Nullable;

/** A first pass that comes from one LP of several stages. */
public interface Start {
  /** Runs the pass, or returns null if it has none to offer. Other passes do the rest. */
  @Nullable PassResult run(RootSolution root, Passes others);

  /** Returns what the LP took. */
  Effort effort();
}
