package org.coppice.benders.integer;

import org.coppice.benders.method.Bounds;

/** Notices that many iterations in a row have hardly moved the bounds. */
final class Stagnation {
  /** The share of the gap that must close within a window. */
  private static final double LEAST_PROGRESS = 0.02;

  /** Without an upper bound, the relative rise of the lower one that counts as progress. */
  private static final double LEAST_RISE = 1e-4;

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
            ? now < (1 - LEAST_PROGRESS) * gap
            : Double.isFinite(bounds.lower())
                && bounds.gapBetween(lower, bounds.lower()) > LEAST_RISE;
    if (moved) {
      lower = bounds.lower();
      gap = now;
    }
    idle = moved ? 0 : idle + 1;
    return idle >= window;
  }
}
