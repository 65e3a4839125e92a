package org.coppice.internal;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;

/** The clock of one solve. Any thread may ask it whether to stop. */
public final class Deadline implements BooleanSupplier {
  private final long start = System.nanoTime();
  private final Thread caller = Thread.currentThread();
  private final SolveOptions options;
  private final double limitNanoseconds;

  /** Starts the clock, on the thread whose interruption cancels the solve. */
  public Deadline(SolveOptions options) {
    this.options = options;
    Duration limit = options.timeLimit().orElse(null);
    limitNanoseconds =
        limit == null ? Double.POSITIVE_INFINITY : limit.getSeconds() * 1e9 + limit.getNano();
  }

  @Override
  public boolean getAsBoolean() {
    return isCancelled() || share() >= 1;
  }

  /** Returns the part of the time limit that is used up. */
  public double share() {
    return (System.nanoTime() - start + 1.0) / limitNanoseconds;
  }

  /** Returns why the solve must stop. */
  public Status status() {
    return isCancelled() || share() < 1 ? Status.INTERRUPTED : Status.TIME_LIMIT;
  }

  /** Returns the time since the start. */
  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - start);
  }

  private boolean isCancelled() {
    return options.isCancelled() || caller.isInterrupted();
  }
}
