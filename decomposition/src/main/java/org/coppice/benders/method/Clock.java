package org.coppice.benders.method;

import java.util.function.BooleanSupplier;
import org.coppice.benders.tuning.StoppingTuning;
import org.coppice.internal.Deadline;
import org.coppice.solver.Status;

/** A solve's deadline, from which a part can be held back for judging the final policy. */
public final class Clock implements BooleanSupplier {

  private final Deadline deadline;
  private final Thread solving = Thread.currentThread();
  private volatile boolean reserving;
  private Runnable whenAsked = () -> {};

  Clock(Deadline deadline) {
    this.deadline = deadline;
  }

  public Deadline deadline() {
    return deadline;
  }

  /** Sets whether work is to stop early, to leave time for a simulation. */
  public void reserve(boolean value) {
    reserving = value;
  }

  /** Has the solve's own thread do this whenever it asks, as it does even within a long LP. */
  void whenAsked(Runnable action) {
    whenAsked = action;
  }

  /** Returns whether work must stop. Any thread may ask. */
  @Override
  public boolean getAsBoolean() {
    if (Thread.currentThread().equals(solving)) {
      whenAsked.run();
    }
    return deadline.getAsBoolean() || (reserving && deadline.share() >= 1 - StoppingTuning.RESERVE);
  }

  /** Returns why work stopped. */
  public Status status() {
    return getAsBoolean() && !deadline.getAsBoolean() ? Status.TIME_LIMIT : deadline.status();
  }
}
