package org.coppice.support;

/**
 * Hears of a search over integer columns while it runs. The calls come on the search's own thread,
 * whose {@link WorkMeter} is then up to date, as it is whenever the search asks whether to stop.
 */
public interface SearchObserver {
  /** A solver that can be observed. */
  interface Subject {
    void observe(SearchObserver observer);
  }

  /** Hears of a bound that the search has proved. */
  void onBound(double bound);

  /** Hears of the best point so far. It has not been checked. */
  void onPoint(double[] primal, double objective);
}
