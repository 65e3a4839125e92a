package org.coppice.benders.node;

import java.io.Serializable;

/**
 * Work that any worker can do. Each kind of oracle has tasks of its own.
 *
 * @param <R> the result
 */
public interface Task<R> extends Serializable {
  /** A task's result, which must be serializable, and what it took. */
  record Done<R>(R result, Effort effort) implements Serializable {}

  /** Does the work. Several threads run tasks on one worker at once. */
  Done<R> runOn(NodeWorker worker);

  /** Returns a number that tasks share if they profit from meeting the same worker. */
  default int affinity(int position) {
    return position;
  }
}
