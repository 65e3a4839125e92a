package org.coppice.flowcontrol.policy;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.List;
import org.coppice.flowcontrol.Workshop;
import org.coppice.solver.ConfidenceInterval;

/** Simulated runs of a workshop in continuous time. Immutable. */
public final class Trajectories {
  static final double CONFIDENCE = 0.95;

  private final Workshop workshop;
  private final List<String> stocks;
  private final List<Run.Trace> runs;

  Trajectories(Floor floor, List<Run.Trace> runs) {
    workshop = floor.workshop;
    stocks = floor.stocks;
    this.runs = List.copyOf(runs);
  }

  /** Returns the workshop that was run. Its horizon is finite. */
  public Workshop workshop() {
    return workshop;
  }

  /** Returns service, stocks, throughput, utilisation and the split of the cost. */
  public Performance performance() {
    return new Performance(workshop, runs.stream().map(Run.Trace::tally).toList());
  }

  /**
   * Returns the 95% interval for how much less these runs cost than others, path by path. It is
   * narrow when both had the same seed, and so the same failures.
   */
  public ConfidenceInterval savingOver(Trajectories others) {
    checkArgument(others.pathCount() == pathCount(), "the numbers of paths differ");
    double[] savings = new double[pathCount()];
    Arrays.setAll(savings, k -> others.runs.get(k).tally().cost() - runs.get(k).tally().cost());
    return ConfidenceInterval.ofMean(savings, CONFIDENCE);
  }

  /** Returns the number of paths. */
  public int pathCount() {
    return runs.size();
  }

  /** Returns the 95% interval for the expected cost over the horizon. */
  public ConfidenceInterval interval() {
    double[] totals = runs.stream().mapToDouble(run -> run.tally().cost()).toArray();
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
