package org.coppice.benders.integer;

import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.integer.tree.Referee;
import org.coppice.benders.integer.tree.SearchFailure;
import org.coppice.benders.integer.tree.TreeSearch;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Run;

/** Searches the first stage once, and adds cuts wherever the tree meets an integer point. */
final class BranchAndCut implements Referee {
  /** The LPs, in all and for each point examined, beyond which the first stage counts as hard. */
  private static final long PATIENCE = 100_000;

  private static final long PATIENCE_PER_POINT = 2000;

  private final Run run;
  private final Bounds bounds;
  private final NodeModel model;
  private final TreeSearch tree;
  private final Recourse recourse;
  private final Runnable watch;
  private long examined;

  /**
   * Prepares a search.
   *
   * @param watch runs after each point, and may give up by throwing
   */
  BranchAndCut(Run run, NodeModel model, Recourse recourse, Runnable watch) {
    this.run = run;
    this.model = model;
    this.recourse = recourse;
    this.watch = watch;
    bounds = run.bounds();
    tree = new TreeSearch(model);
  }

  /** Searches to the end, and returns whether the first stage has any point left. */
  boolean search() {
    model.pose(new double[0]);
    if (!model.isBound()) {
      throw new SearchFailure("the relaxation gives no bound");
    }
    try {
      if (!tree.start(this, () -> PATIENCE + PATIENCE_PER_POINT * examined)) {
        raiseLower();
        tree.finish(this, Refiner.allowance(run) / 4);
      }
    } finally {
      raiseLower();
    }
    if (tree.isUnbounded()) {
      throw new SearchFailure("the cuts leave the first stage unbounded");
    }
    return tree.bound() < Double.POSITIVE_INFINITY;
  }

  @Override
  public double cutoff() {
    return bounds.upper() - 0.9 * Refiner.allowance(run);
  }

  @Override
  public boolean dives(long node) {
    return (node + 1) % recourse.diveInterval() == 0;
  }

  @Override
  public boolean refine(Candidate candidate) {
    examined++;
    raiseLower();
    boolean changed = recourse.examine(candidate);
    run.progress().report(false, Double.NaN);
    Stopped.check(run);
    watch.run();
    return changed;
  }

  private void raiseLower() {
    if (tree.bound() < Double.POSITIVE_INFINITY) {
      bounds.raiseLower(tree.bound());
    }
  }
}
