package org.coppice.benders.inner;

import org.coppice.benders.tuning.HullTuning;

/**
 * Says when a sweep is due. Sweeps take most of the work, so they come at a steady ratio of new
 * states to old, and earlier if the trend of the last two says that the next will close the gap.
 */
final class SweepSchedule {

  private final double growth;
  private int vertices;
  private long visits;

  /** The states that had been visited by the last sweep, and the gap that it left. */
  private double visitsAtSweep;

  private double gap = Double.NaN;

  /** The power of the visits with which the gap falls. */
  private double rate = Double.NaN;

  SweepSchedule(boolean cyclic) {
    growth = cyclic ? HullTuning.SWEEP_GROWTH_ON_CYCLES : HullTuning.SWEEP_GROWTH;
  }

  /** Counts the states of a pass, and returns whether to sweep for a gap of this size. */
  boolean isDueAfter(int states, double allowance) {
    visits += states;
    boolean mayClose = gap * Math.pow(visitsAtSweep / visits, rate) <= allowance;
    return visits - visitsAtSweep >= (mayClose ? HullTuning.LAST_SWEEP_GROWTH : growth) * vertices;
  }

  /** Notes what a sweep has left. */
  void swept(int verticesLeft, double gapLeft) {
    rate = Math.log(gap / gapLeft) / Math.log(visits / visitsAtSweep);
    vertices = verticesLeft;
    visitsAtSweep = (double) visits;
    gap = gapLeft;
  }
}
