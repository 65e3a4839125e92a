package org.coppice.benders.pass;

/** A node's LP that the back end could not solve. It ends the solve. */
public final class NodeFailure extends RuntimeException {
  private final transient Visit visit;

  public NodeFailure(Visit visit) {
    this.visit = visit;
  }

  public Visit visit() {
    return visit;
  }
}
