package org.coppice.benders.method;

import org.coppice.benders.tuning.PassTuning;

/**
 * Chooses how many paths a sampled pass has, by what the passes so far gained for their work.
 *
 * <p>A rival count has a turn between two of the current one, and replaces it if it raises the
 * bound clearly faster. A wide rival that leaves nothing for the narrow count to gain is adopted
 * without a second look, and a much wider one is tried at once.
 */
final class PathCount {

  private enum Turn {
    /** The first pass has no cuts to follow, and tells nothing of the later ones. */
    FIRST,
    BEFORE,
    RIVAL,
    AFTER
  }

  private final int most;
  private Turn turn = Turn.FIRST;
  private int count = PassTuning.FEWEST_PATHS;
  private int rival;
  private boolean upwards = true;
  private double lastWork;
  private double lastBound;
  private double liftOfWidePass = Double.POSITIVE_INFINITY;
  private double workPerPath;
  private double workAtStart;
  private double boundAtStart;
  private double rateBefore;
  private double rateOfRival;

  PathCount(int most) {
    this.most = Math.max(PassTuning.FEWEST_PATHS, most);
  }

  int next() {
    return turn == Turn.RIVAL ? rival : count;
  }

  /**
   * Returns whether the last wide pass raised the bound by more than a stage's share of it. Then
   * the early stages' old cuts no longer count, and the paths that they steer are a poor guide.
   */
  boolean outgrowsCuts(int stages) {
    return liftOfWidePass > Math.abs(lastBound) / stages;
  }

  /** Takes in the solve's work and lower bound after a pass of {@link #next} paths. */
  void record(double work, double bound) {
    workPerPath = (work - lastWork) / next();
    lastWork = work;
    if (next() > PassTuning.FEWEST_PATHS) {
      liftOfWidePass = bound - lastBound;
    }
    lastBound = bound;
    if (work < (1 + PassTuning.TURN) * workAtStart) {
      return;
    }
    // Gains fall off like a power of the work, so they are compared on its logarithm.
    double rate = Math.max(0, bound - boundAtStart) / Math.log(work / workAtStart);
    workAtStart = work;
    boundAtStart = bound;
    switch (turn) {
      case FIRST -> {
        turn = Turn.BEFORE;
        if (affords(PassTuning.LEAP * count)) {
          leap();
        }
      }
      case BEFORE -> challenge(rate);
      case RIVAL -> {
        rateOfRival = rate;
        turn = Turn.AFTER;
      }
      case AFTER -> decide(rate);
    }
  }

  /** Returns whether a pass of so many paths would take only a share of the solve so far. */
  private boolean affords(int paths) {
    return paths * workPerPath <= Math.max(PassTuning.CHEAP_PASS, 2 * PassTuning.TURN * lastWork);
  }

  private void leap() {
    rival = Math.min(most, PassTuning.LEAP * count);
    rateBefore = Double.POSITIVE_INFINITY;
    turn = Turn.RIVAL;
  }

  private void challenge(double rate) {
    boolean mayWiden = 2 * count <= most && affords(2 * count);
    if (count == PassTuning.FEWEST_PATHS && !mayWiden) {
      turn = Turn.BEFORE;
      return;
    }
    upwards = count == PassTuning.FEWEST_PATHS || (upwards && mayWiden);
    rival = upwards ? 2 * count : count / 2;
    rateBefore = rate;
    turn = Turn.RIVAL;
  }

  private void decide(double rateAfter) {
    if (rival == Math.min(most, PassTuning.LEAP * count)
        && rival > count
        && rateOfRival > PassTuning.ROUT * rateAfter) {
      count = rival;
      leap();
    } else if (rateOfRival > PassTuning.CLEAR_WIN * (rateBefore + rateAfter) / 2) {
      count = rival;
      turn = Turn.BEFORE;
    } else {
      upwards = rival < count;
      challenge(rateAfter);
    }
  }
}
