package org.coppice.flowcontrol.policy;

import org.coppice.solver.Status;

/** One of the solves behind an answer ended without what the answer needs. */
public final class UnsolvedException extends RuntimeException {
  private final Status status;

  UnsolvedException(Status status) {
    this(
        status,
        switch (status) {
          case UNBOUNDED ->
              "the terminal cost falls without limit; let the grid reach past the hedging levels";
          case TIME_LIMIT -> "the time limit ended a solve before it had a policy";
          default -> "a solve ended without a policy: " + status;
        });
  }

  /** Reports a solve by how it ended, which is not optimal. */
  public UnsolvedException(Status status, String message) {
    super(message);
    this.status = status;
  }

  /** Returns how that solve ended. */
  public Status status() {
    return status;
  }
}
