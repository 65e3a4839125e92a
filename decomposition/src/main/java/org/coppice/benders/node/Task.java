package org.coppice.benders.node;

import java.io.Serializable;
import org.coppice.support.WorkMeter;

/**
 * Work that any worker can do. Each kind of oracle has tasks of its own.
 *
 * @param <R> the result
 */
public interface Task<R> extends Serializable {
  /**
   * A task's result, which must be serializable, and what it took.
   *
   * @param metered what the worker's {@link WorkMeter} has counted
   */
  record Done<R>(R result, Effort effort, long metered) implements Serializable {
    public Done(R result, Effort effort) {
      this(result, effort, 0);
    }
  }

  /** Does the work. Several threads run tasks on one worker at once. */
  Done<R> runOn(NodeWorker worker);

  /** Returns a number that tasks share if they profit from meeting the same worker. */
  default int affinity(int position) {
    return position;
  }
}
