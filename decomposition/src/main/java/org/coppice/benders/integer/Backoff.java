package org.coppice.benders.integer;

import java.util.Arrays;
import java.util.List;
import org.coppice.benders.pass.Trial;
import org.coppice.benders.tuning.IntegerTuning;

/** Decides when a family of cuts is tried: at once while it pays, and ever more rarely if not. */
final class Backoff {

  private boolean paid;
  private long wait;
  private long pause = 1;

  /** Counts an occasion, and returns whether to use it. */
  boolean isDue() {
    return wait-- <= 0;
  }

  /** Returns the trials to use. Until the family has paid, one state is enough to judge it. */
  List<Trial> ration(List<Trial> trials) {
    return paid
        ? trials
        : trials.stream().filter(trial -> Arrays.equals(trial.state, trials.get(0).state)).toList();
  }

  void postpone(long occasions) {
    wait = occasions;
    pause = Math.max(1, occasions);
  }

  /**
   * Judges a use.
   *
   * @param closed the share of the gap that the cuts closed
   * @param cost their work, relative to solving the same nodes once
   */
  void record(double closed, double cost) {
    paid = IntegerTuning.WORTH_OF_A_CUT * closed >= cost;
    pause = paid ? 1 : Math.min(1 << 20, 3 * pause);
    wait = paid ? 0 : pause;
  }
}
