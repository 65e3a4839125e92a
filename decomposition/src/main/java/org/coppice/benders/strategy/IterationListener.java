package org.coppice.benders.strategy;

/** Hears of each iteration, on the thread that called the solver. */
@FunctionalInterface
public interface IterationListener {
  /** Is called after an iteration. */
  void onIteration(Iteration iteration);
}
