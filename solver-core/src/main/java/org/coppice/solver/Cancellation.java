package org.coppice.solver;

/** A switch with which any thread can end solves. They return their best bounds so far. */
public final class Cancellation {
  private volatile boolean cancelled;

  /** Creates a switch that is off. */
  public Cancellation() {}

  /** Asks every solve that was given this switch to end. */
  public void cancel() {
    cancelled = true;
  }

  /** Returns whether {@link #cancel} was called. */
  public boolean isCancelled() {
    return cancelled;
  }
}
