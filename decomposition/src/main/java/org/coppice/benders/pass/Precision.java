package org.coppice.benders.pass;

import org.coppice.benders.node.Accuracy;
import org.coppice.benders.tuning.PassTuning;
import org.coppice.internal.Tolerances;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.jspecify.annotations.Nullable;

/** How finely a solve works at present: the tolerances that follow from its gap, and its box. */
public final class Precision {
  private static final double BOX_GROWTH = 32;

  /** Once the box is this large, loose bounds are taken to be meant. */
  private static final double LARGEST_WAITING_BOX = 0x1p28;

  private final int stages;

  /** Whether there are tangents to save. A search over integers cannot come back to a point. */
  private final boolean curved;

  private double gapShare = Tolerances.GAP_SHARE;
  private double reach = Accuracy.FULL.reach();
  private double planTolerance;
  private boolean awaitsCuts = true;
  private Accuracy accuracy = Accuracy.FULL;

  /** What the trials since the last aim have gained. */
  private double gains;

  private int trials;

  /** The tolerance that follows from that, and whether the last pass had one too. */
  private double coarseness;

  private boolean wasCoarse;

  public Precision(StochasticProgram program) {
    stages = program.stages().size();
    // The first test only spares a linear program the linking of a lambda.
    curved =
        !program.isLinear()
            && program.stages().stream().anyMatch(stage -> !stage.curveTerms().isEmpty())
            && program.stages().stream().noneMatch(Stage::hasIntegers);
  }

  /** Starts afresh, for a new solve. */
  public void reset() {
    gapShare = Tolerances.GAP_SHARE;
    reach = Accuracy.FULL.reach();
    awaitsCuts = true;
    gains = 0;
    trials = 0;
    coarseness = 0;
    aimAt(0);
  }

  /** Sets the scaled difference that the bounds are to come within. */
  public void aimAt(double allowance) {
    planTolerance = gapShare * allowance;
    if (trials > 0) {
      wasCoarse = coarseness > 0;
      double coarse = PassTuning.CURVE_SHARE * gains / trials / stages;
      coarseness = coarse > planTolerance / stages ? coarse : 0;
      gains = 0;
      trials = 0;
    }
    accuracy =
        new Accuracy(
            Math.max(coarseness, planTolerance / stages),
            reach,
            awaitsCuts && reach < LARGEST_WAITING_BOX);
  }

  /** Takes in how much a trial's value has exceeded its cuts. Curves need be little finer. */
  void noteGain(double gain) {
    if (curved) {
      gains += Double.isFinite(gain) ? Math.max(0, gain) : 0;
      trials++;
    }
  }

  /** Makes the next aims finer, and returns whether that can still help. */
  public boolean tighten() {
    if (wasCoarse || coarseness > 0) {
      wasCoarse = false;
      coarseness = 0;
      return true;
    }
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
