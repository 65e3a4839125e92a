package org.coppice.benders.strategy;

import java.time.Duration;
import org.coppice.solver.Result;

/** The state of a solve after a pass. Values are in the program's own sense and units. */
public interface Iteration {
  /** Returns the number of passes so far. */
  int number();

  /** Returns the best true lower bound; minus infinity if there is none. */
  double lowerBound();

  /** Returns the best true upper bound; infinity if there is none. */
  double upperBound();

  /** Returns the relative gap between the bounds. */
  default double gap() {
    return Result.relativeGap(lowerBound(), upperBound());
  }

  /** Returns whether this pass left no state out. */
  boolean isExact();

  /** Returns the value of this pass's policy, a rough estimate unless it was exact; or NaN. */
  double estimate();

  /** Returns the number of cuts so far. */
  long cuts();

  /** Returns the number of calls to the LP back end so far. */
  long lpSolves();

  /** Returns how many node LPs have been solved so far, by the back end or by other means. */
  default long nodeSolves() {
    return lpSolves();
  }

  /**
   * Returns the work so far: the steps of LPs and searches, each weighted by its size. A unit is of
   * the order of a nanosecond on one core. Unlike time, it is the same in every run and with any
   * number of threads. The time of plug-ins is not in it, and another release may count
   * differently.
   */
  default long work() {
    return 0;
  }

  /** Returns the time since the solve began. */
  Duration elapsed();
}
