package org.coppice.benders.method;

import org.coppice.benders.strategy.TrialPoints;
import org.coppice.benders.tuning.PassTuning;

/**
 * Asks the {@link TrialPoints} how wide each pass is to be. The default leaves that to the method's
 * own measurements, and so does any rule for as long as it gives the default's answers.
 */
public final class Widths {

  private final TrialPoints rule;
  private boolean agrees;
  private int passes;
  private int width;

  /** Asks for the first pass, of which the rule is told 0 or {@code Integer.MAX_VALUE}. */
  public Widths(TrialPoints rule, int before) {
    this.rule = rule;
    agrees = rule.seeksProof();
    width = ask(before, 1);
  }

  /** Returns whether the rule has left the choice to the method so far. */
  public boolean areFree() {
    return agrees;
  }

  /** Returns the rule's last answer. */
  public int current() {
    return width;
  }

  /** Returns the width of the next pass: the method's own choice, unless the rule objects. */
  public int choose(int own) {
    if (agrees && own != width) {
      int answer = ask(own, 1);
      width = agrees ? own : answer;
    }
    return width;
  }

  /** Does the same for a method that has no exact passes, and so cannot follow every state. */
  public int paths(Run run, int own) {
    int chosen = choose(own);
    if (chosen > PassTuning.MOST_PATHS) {
      run.warn(
          Setting.TRIAL_POINTS.title()
              + " is not honoured beyond "
              + PassTuning.MOST_PATHS
              + " paths: this method has no exact passes");
    }
    return Math.min(chosen, PassTuning.MOST_PATHS);
  }

  /** Tells the rule of a pass of some width. */
  public void endPass(int last, double usefulShare) {
    passes++;
    width = ask(last, usefulShare);
  }

  private int ask(int previous, double usefulShare) {
    int answer = rule.width(passes, previous, usefulShare);
    agrees &= answer == TrialPoints.automatic().width(passes, previous, usefulShare);
    return Math.max(1, answer);
  }
}
