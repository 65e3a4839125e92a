package org.coppice.benders.pass;

import org.coppice.benders.node.Accuracy;
import org.coppice.internal.Tolerances;
import org.jspecify.annotations.Nullable;

/** How finely a solve works at present: the tolerances that follow from its gap, and its box. */
public final class Precision {
  private static final double BOX_GROWTH = 32;

  /** Once the box is this large, loose bounds are taken to be meant. */
  private static final double LARGEST_WAITING_BOX = 0x1p28;

  private final int stages;
  private double gapShare = Tolerances.GAP_SHARE;
  private double reach = Accuracy.FULL.reach();
  private double planTolerance;
  private boolean awaitsCuts = true;
  private Accuracy accuracy = Accuracy.FULL;

  public Precision(int stages) {
    this.stages = stages;
  }

  /** Starts afresh, for a new solve. */
  public void reset() {
    gapShare = Tolerances.GAP_SHARE;
    reach = Accuracy.FULL.reach();
    awaitsCuts = true;
    aimAt(0);
  }

  /** Sets the scaled difference that the bounds are to come within. */
  public void aimAt(double allowance) {
    planTolerance = gapShare * allowance;
    accuracy =
        new Accuracy(planTolerance / stages, reach, awaitsCuts && reach < LARGEST_WAITING_BOX);
  }

  /** Makes the next aims finer, and returns whether that can still help. */
  public boolean tighten() {
    gapShare /= 100;
    return gapShare >= Tolerances.LEAST_GAP_SHARE;
  }

  /** Lets unbounded LPs go further, from the next aim on. */
  public void widenBox() {
    reach *= BOX_GROWTH;
  }

  /** Has loose bounds hold from the next aim on, for passes that never widen the box. */
  public void stopAwaitingCuts() {
    awaitsCuts = false;
  }

  /** Returns what to ask of node solves. */
  public Accuracy accuracy() {
    return accuracy;
  }

  /** Returns whether a plan is as good as the cuts say is possible. */
  boolean proves(@Nullable Plan plan, double believed) {
    return plan != null && !accuracy.exceeds(plan.value() - planTolerance, believed);
  }
}
