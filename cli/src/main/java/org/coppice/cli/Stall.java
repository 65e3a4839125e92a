package org.coppice.cli;

import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.StoppingRule;
import org.coppice.solver.Result;

/** Stops a solve whose bounds have stood still. Each solve's first pass starts it afresh. */
final class Stall implements StoppingRule {
  private final int passes;
  private final double gap;
  private int lastProgress;
  private double lower;
  private double upper;

  Stall(int passes, double gap) {
    this.passes = passes;
    this.gap = gap;
  }

  @Override
  public boolean shouldStop(Iteration iteration) {
    if (lastProgress == 0
        || iteration.number() <= lastProgress
        || rose(lower, iteration.lowerBound())
        || rose(-upper, -iteration.upperBound())) {
      lastProgress = iteration.number();
      lower = iteration.lowerBound();
      upper = iteration.upperBound();
    }
    return iteration.number() - lastProgress >= passes;
  }

  private boolean rose(double before, double now) {
    return now > before && Result.relativeGap(before, now) > gap;
  }
}
