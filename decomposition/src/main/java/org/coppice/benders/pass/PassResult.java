package org.coppice.benders.pass;

import java.util.ArrayList;
import java.util.List;

/** What one pass found. The pass fills it in, and everyone else reads it. */
public final class PassResult {
  private final RootSolution root;
  boolean exact = true;
  boolean overBudget;
  double estimate = Double.NaN;
  private boolean boxed;
  private boolean boxedLeaf;
  private boolean feasible = true;
  private boolean conclusive = true;
  private int newCuts;
  private int trials;
  private double planCost = Double.NaN;
  private Plan[] plans = Plan.NONE;

  PassResult(RootSolution root) {
    this.root = root;
    boxed = root.visit().result().boxed();
  }

  /** Starts the result of a pass that leaves states out. */
  public static PassResult sampled(RootSolution root) {
    PassResult result = new PassResult(root);
    result.exact = false;
    return result;
  }

  public void setEstimate(double cost) {
    estimate = cost;
  }

  void note(List<Visit> solved) {
    for (Visit visit : solved) {
      boxed |= visit.result().boxed();
      boxedLeaf |= visit.result().boxed() && visit.branch.future().isEnd();
      feasible &= visit.result().isFeasible();
    }
  }

  /** Adds the cuts of solved trials, and returns whether any was new. */
  public boolean cut(List<Trial> solved, Separator separator) {
    int added = separator.addCuts(solved);
    newCuts += added;
    for (Trial trial : solved) {
      trials += trial.isSettled() ? 0 : 1;
    }
    return added > 0;
  }

  /** Prices the root's decision by its children's plans, and keeps the cheapest so far. */
  void price() {
    List<Plan> parts = new ArrayList<>();
    double cost = root.visit().planCost(parts);
    if (!Double.isNaN(cost) && !(planCost <= cost)) {
      planCost = cost;
      plans = parts.toArray(Plan.NONE);
    }
  }

  /** Notes that the pass did not try all that the cuts propose, so that it cannot stall. */
  public void markInconclusive() {
    conclusive = false;
  }

  /** Returns the first-stage decision that was tried. */
  public RootSolution root() {
    return root;
  }

  /** Returns whether no state was left out. */
  public boolean isExact() {
    return exact;
  }

  /** Returns whether states were left out because of the exact budget, and not the width. */
  public boolean isOverBudget() {
    return overBudget;
  }

  /** Returns whether some LP was unbounded. */
  public boolean isBoxed() {
    return boxed;
  }

  /** Returns whether an LP without a future was unbounded, which no cut can mend. */
  public boolean hasBoxedLeaf() {
    return boxedLeaf;
  }

  /** Returns whether every node that was solved was feasible. */
  public boolean isFeasible() {
    return feasible;
  }

  public int newCuts() {
    return newCuts;
  }

  /** Returns whether the cuts' own proposal was tried, and taught nothing. */
  public boolean hasStalled() {
    return conclusive && newCuts == 0;
  }

  /** Returns the share of the trials that gave a new cut. */
  public double usefulShare() {
    return newCuts / Math.max(1.0, trials);
  }

  /** Returns the cost of this pass's policy, roughly unless the pass was exact; or NaN. */
  public double estimate() {
    return exact ? planCost : Double.isFinite(estimate) ? estimate : Double.NaN;
  }

  /** Returns the cost of the best complete plan; NaN if there is none. */
  public double planCost() {
    return planCost;
  }

  /** Returns that plan's part for each group of the root's future. */
  public Plan[] plans() {
    return plans;
  }
}
