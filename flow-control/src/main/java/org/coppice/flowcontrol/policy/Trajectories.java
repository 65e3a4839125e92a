package org.coppice.flowcontrol.policy;

import java.util.List;
import org.coppice.solver.ConfidenceInterval;

/** Simulated runs of a workshop in continuous time. Immutable. */
public final class Trajectories {
  private static final double CONFIDENCE = 0.95;

  private final List<String> stocks;
  private final List<Run.Trace> runs;

  Trajectories(List<String> stocks, List<Run.Trace> runs) {
    this.stocks = List.copyOf(stocks);
    this.runs = List.copyOf(runs);
  }

  /** Returns the number of paths. */
  public int pathCount() {
    return runs.size();
  }

  /** Returns the 95% interval for the expected cost over the horizon. */
  public ConfidenceInterval interval() {
    double[] totals = runs.stream().mapToDouble(Run.Trace::totalCost).toArray();
    return ConfidenceInterval.ofMean(totals, CONFIDENCE);
  }

  /** Returns a path's cost over one period. Both are counted from 0. */
  public double cost(int path, int period) {
    return runs.get(path).costs()[period];
  }

  /** Returns a path's level of a stock at the end of a period. */
  public double stock(int path, int period, String stock) {
    int position = stocks.indexOf(stock);
    if (position < 0) {
      throw new IllegalArgumentException("there is no stock " + stock);
    }
    return runs.get(path).stocks()[period * stocks.size() + position];
  }
}
