package org.coppice.solver;

import java.util.function.BooleanSupplier;

/** A switch with which any thread can end solves. They return their best bounds so far. */
public final class Cancellation {
  private final BooleanSupplier condition;
  private volatile boolean cancelled;

  /** Creates a switch that is off. */
  public Cancellation() {
    this(() -> false);
  }

  private Cancellation(BooleanSupplier condition) {
    this.condition = condition;
  }

  /** Returns a switch that is also on whenever a condition holds. Any thread may ask that often. */
  public static Cancellation when(BooleanSupplier condition) {
    return new Cancellation(condition);
  }

  /** Asks every solve that was given this switch to end. */
  public void cancel() {
    cancelled = true;
  }

  /** Returns whether the switch is on. */
  public boolean isCancelled() {
    return cancelled || condition.getAsBoolean();
  }
}
