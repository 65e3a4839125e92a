package org.coppice.benders.node;

import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Future;
import org.coppice.internal.Block;

/** The solution of one node LP, in buffers that the next solve overwrites. */
public final class NodePoint {
  /** The block's columns, then one for each group of the future: its value times its weight. */
  public final double[] primal;

  /** One for each of the block's rows. After a reused basis, only the moving rows' are set. */
  public final double[] duals;

  /**
   * The objective of the duals, future included, so it errs on the low side. For an infeasible LP,
   * how far it is from feasible.
   */
  public double value;

  /** Whether the value is a true lower bound: every group has a cut, and no box was needed. */
  public boolean isBound;

  /** Whether the LP was unbounded, so that the point comes from within an artificial box. */
  public boolean boxed;

  NodePoint(Block block, Future future) {
    primal = new double[block.columns() + future.groups().length];
    duals = new double[block.rows()];
  }

  /** Copies the outgoing state into {@code target}, and returns that. */
  public double[] outgoing(Block block, double[] target) {
    for (int k = 0; k < target.length; k++) {
      target[k] = primal[block.outgoing[k]];
    }
    return target;
  }

  /** Returns the future's value within an accuracy, by group; minus infinity without a cut. */
  public double[] futureValues(Future future, CutStore cuts) {
    double[] values = new double[future.groups().length];
    for (int g = 0; g < values.length; g++) {
      boolean known = cuts.optimality(future.groups()[g]).size() > 0;
      values[g] =
          known
              ? primal[primal.length - values.length + g] / future.weights()[g]
              : Double.NEGATIVE_INFINITY;
    }
    return values;
  }
}
