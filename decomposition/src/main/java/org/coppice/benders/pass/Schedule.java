package org.coppice.benders.pass;

import java.util.Arrays;
import org.coppice.benders.layout.Layout;
import org.coppice.model.StochasticProgram;

/**
 * Decides how wide each pass is, and when sampling has done what it can.
 *
 * <p>An exact pass under a poor policy is wasted, so passes start narrow. Once they estimate a
 * small gap, a pass of unlimited width finds out whether a proof fits the budget. If it does not,
 * the solve ends with a confidence interval.
 */
final class Schedule {
  /** This share of the exact budget goes into training before a solve gives up on a proof. */
  private static final double LEAST_EFFORT = 0.1;

  /** Estimates are noisy, so they are averaged over about this many paths. */
  private static final double PATHS_AVERAGED = 50;

  /** Under risk, nothing confirms the estimate afterwards, so it must be this much smaller. */
  private static final double RISK_MARGIN = 0.1;

  /** Where no proof fits, more passes teach more than wider ones. */
  private static final int WIDEST_WITHOUT_PROOF = 1024;

  /** From this share of useful trials on, passes put most of their solves off to the way back. */
  private static final double THRIFTY_SHARE = 0.3;

  private final Settings settings;
  private final boolean riskNeutral;
  private final boolean surelyAffordable;
  private int passes;
  private int width;
  private int widthLimit = Integer.MAX_VALUE;
  private double usefulShare;
  private boolean sampled;
  private boolean probed;
  private boolean unaffordable;
  private double estimatedGap = Double.POSITIVE_INFINITY;
  private double pathsSeen;
  private long workBeforeNextTest;

  Schedule(Settings settings, StochasticProgram program, Layout layout) {
    this.settings = settings;
    riskNeutral = program.isRiskNeutral();
    surelyAffordable = 4 * Arrays.stream(program.treeNodeCounts()).sum() <= settings.exactBudget();
    unaffordable = !settings.trialPoints().seeksProof();
    width = settings.trialPoints().width(0, layout.sharesLittle() ? Integer.MAX_VALUE : 0, 1);
  }

  /** Returns the width of the next pass. */
  int width(long work) {
    return isProbeDue(work) ? Integer.MAX_VALUE : Math.max(1, Math.min(width, widthLimit));
  }

  /** Returns whether so many trials give cuts that a solve on the way down is seldom final. */
  boolean isThrifty() {
    return usefulShare > THRIFTY_SHARE;
  }

  private boolean isProbeDue(long work) {
    return !probed
        && !unaffordable
        && !surelyAffordable
        && work >= LEAST_EFFORT * settings.exactBudget()
        && looksConverged();
  }

  /** Takes in a pass of the given width, and the relative gap that it estimated. */
  void record(Pass pass, int passWidth, double gap) {
    sampled = !pass.exact;
    probed |= passWidth == Integer.MAX_VALUE;
    if (pass.overBudget) {
      unaffordable = true;
      widthLimit =
          Math.max(
              Pass.WIDTH_WHEN_OVER_BUDGET,
              Math.min(Math.min(width, widthLimit) / 2, WIDEST_WITHOUT_PROOF));
    }
    usefulShare = pass.newCuts / Math.max(1.0, pass.trialCount);
    width = settings.trialPoints().width(++passes, Math.min(width, widthLimit), usefulShare);
    if (pass.hasEstimate()) {
      double paths = Math.min(passWidth, PATHS_AVERAGED);
      pathsSeen = Double.isFinite(gap) ? Math.min(PATHS_AVERAGED, pathsSeen + paths) : 0;
      estimatedGap =
          pathsSeen <= paths ? gap : estimatedGap + (gap - estimatedGap) * paths / pathsSeen;
    }
  }

  /** Returns whether the last pass left states out, so that a stop now calls for an estimate. */
  boolean hasSampled() {
    return sampled;
  }

  /** Returns whether it is time to test the policy on fresh paths. */
  boolean isTestDue(long work) {
    return unaffordable && work >= workBeforeNextTest && looksConverged();
  }

  /** Puts the next test off, so that tests stay a small part of the work, and few. */
  void postponeTest(long work) {
    workBeforeNextTest = work + work / 2;
  }

  private boolean looksConverged() {
    return pathsSeen >= PATHS_AVERAGED
        && estimatedGap <= settings.statisticalGap() * (riskNeutral ? 0.8 : RISK_MARGIN);
  }
}
