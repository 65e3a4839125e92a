package org.coppice.parallel;

import java.io.Serializable;
import java.util.function.BooleanSupplier;

/**
 * What every process needs in order to take part in one computation. It is sent once.
 *
 * @param <U> an update that every worker must see
 * @param <T> a task
 * @param <R> a task's result
 */
@FunctionalInterface
public interface Job<U extends Serializable, T extends Serializable, R extends Serializable>
    extends Serializable {
  /** Returns the worker of this process. Once {@code stop} says true, its tasks should give up. */
  Worker<U, T, R> newWorker(BooleanSupplier stop);

  /** Returns a number, not negative, shared by tasks that profit from meeting the same worker. */
  default int affinity(T task, int position) {
    return position;
  }
}
