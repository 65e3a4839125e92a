package org.coppice.analysis;

import java.io.Serializable;
import org.coppice.solver.Status;

/** What one sampled program gave. Values are in the program's own sense and units. */
public final class Replication implements Serializable {
  private final int number;
  private final Status status;
  private final double bound;
  private final double screenedValue;

  Replication(int number, Status status, double bound, double screenedValue) {
    this.number = number;
    this.status = status;
    this.bound = bound;
    this.screenedValue = screenedValue;
  }

  /** Returns the position among the replications, from 1. */
  public int number() {
    return number;
  }

  /** Returns how the solve of the sampled program ended. */
  public Status status() {
    return status;
  }

  /** Returns the proved bound on the sampled program's optimum; infinite if there is none. */
  public double bound() {
    return bound;
  }

  /**
   * Returns the mean objective of its decisions on the paths that all replications are compared on:
   * infinite if they are infeasible on one, and NaN if there are no decisions.
   */
  public double screenedValue() {
    return screenedValue;
  }
}
