package org.coppice.benders.integer;

import org.coppice.benders.method.Bounds;
import org.coppice.benders.tuning.IntegerTuning;

/** Notices that many iterations in a row have hardly moved the bounds. */
final class Stagnation {

  private final int window;
  private double lower = Double.NEGATIVE_INFINITY;
  private double gap = Double.POSITIVE_INFINITY;
  private int idle;

  Stagnation(int window) {
    this.window = window;
  }

  /** Takes in an iteration's bounds, and returns whether a whole window has been idle. */
  boolean record(Bounds bounds) {
    double now = bounds.upper() - bounds.lower();
    boolean moved =
        Double.isFinite(now)
            ? now < (1 - IntegerTuning.LEAST_PROGRESS) * gap
            : Double.isFinite(bounds.lower())
                && bounds.gapBetween(lower, bounds.lower()) > IntegerTuning.LEAST_RISE;
    if (moved) {
      lower = bounds.lower();
      gap = now;
    }
    idle = moved ? 0 : idle + 1;
    return idle >= window;
  }
}
