package org.coppice.benders.method;

/** Ends a solve from deep within one of the loop's parts. */
public final class Ended extends RuntimeException {
  private final transient Termination termination;

  public Ended(Termination termination) {
    super(termination.status().name(), null, false, false);
    this.termination = termination;
  }

  Termination termination() {
    return termination;
  }
}
