package org.coppice.benders.integer.race;

import java.util.Arrays;
import java.util.function.Consumer;
import org.coppice.benders.method.Run;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.Plan;
import org.coppice.internal.States;
import org.coppice.support.WorkMeter;
import org.jspecify.annotations.Nullable;

/** Prices the first stages that a race's searches find, in half of its time at most. */
final class Pricing {
  private final Run run;
  private final Consumer<double[]> pricer;
  private final boolean linearRecourse;
  private Rival.@Nullable Point waiting;
  private double[] priced = {};
  private long due;

  Pricing(Run run, Consumer<double[]> pricer) {
    this.run = run;
    this.pricer = pricer;
    linearRecourse = !States.hasIntegerRecourse(run.program());
  }

  /** Keeps a point for its turn, unless a better one is waiting. */
  void offer(Rival.@Nullable Point point) {
    if (point != null && (waiting == null || claim(point) <= claim(waiting))) {
      waiting = point;
    }
  }

  /** Prices the waiting point if its turn has come by a time, and returns the work of that. */
  long priceIfDue(long time) {
    if (waiting == null || time < due) {
      return 0;
    }
    // With an integer recourse, each outcome by itself often does better than the search claims.
    boolean promising = !linearRecourse || claim(waiting) < run.bounds().upper();
    double[] primal = waiting.scaledFor(run);
    waiting = null;
    if (!promising || Arrays.equals(primal, priced)) {
      return 0;
    }
    priced = primal;
    long before = WorkMeter.read();
    try {
      pricer.accept(primal);
    } catch (GiveUp | NodeFailure e) {
      // The equivalent must go on even where decomposition cannot price anything.
      due = Long.MAX_VALUE;
      return 0;
    }
    long work = WorkMeter.read() - before;
    due = time + 2 * work;
    return work;
  }

  /**
   * Offers the run a point at the cost that its search claims, when no time is left to price it.
   */
  void takeOnTrust(Rival.@Nullable Point point) {
    if (point != null) {
      run.bounds().offerUpper(claim(point), point.scaledFor(run), Plan.NONE);
    }
  }

  private double claim(Rival.Point point) {
    return run.engine().costUnit() * point.objective();
  }
}
