package org.coppice.benders.method;

/** A way to solve a program with the cuts and workers of an {@link Engine}. */
@FunctionalInterface
public interface Method {
  /**
   * Solves, raising the run's bounds and reporting its progress on the way. A time limit or a
   * cancellation is a termination like any other, and is not thrown.
   */
  Termination solve(Run run);
}
