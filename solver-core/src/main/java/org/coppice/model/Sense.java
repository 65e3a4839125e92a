package org.coppice.model;

/** The direction of the objective. */
public enum Sense {
  /** Smaller is better. */
  MINIMIZE,
  /** Larger is better. */
  MAXIMIZE;

  /** Returns 1 or -1: the factor that turns an objective value into a cost to minimise. */
  public int sign() {
    return this == MINIMIZE ? 1 : -1;
  }
}
