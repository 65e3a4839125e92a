package org.coppice.benders.integer;

import org.coppice.support.WorkMeter;

/** Keeps one activity to a share of the work that this thread does from now on. */
final class WorkShare {
  private final double share;
  private final long start = WorkMeter.read();
  private long spent;

  WorkShare(double share) {
    this.share = share;
  }

  long spent() {
    return spent;
  }

  boolean isDue() {
    return spent <= share * (WorkMeter.read() - start);
  }

  /** Runs the activity, and counts its work. */
  void spend(Runnable activity) {
    long before = WorkMeter.read();
    activity.run();
    spent += WorkMeter.read() - before;
  }
}
