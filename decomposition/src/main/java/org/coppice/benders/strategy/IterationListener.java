package org.coppice.benders.strategy;

import java.time.Duration;

/** Hears of each iteration, on the thread that called the solver. */
@FunctionalInterface
public interface IterationListener {
  /** Is called after an iteration. */
  void onIteration(Iteration iteration);

  /**
   * Is called before the first iteration, and again whenever another method takes over.
   *
   * @param method as in the result's {@code strategy()}
   * @param reason why it was chosen
   */
  default void onMethod(String method, String reason) {}

  /**
   * Is called every few seconds while one pass, or the final simulation, lasts.
   *
   * @param nodeSolves how many outcomes the whole solve has solved at a state so far
   * @param elapsed the time since the solve began
   */
  default void onLongPass(long nodeSolves, Duration elapsed) {}
}
