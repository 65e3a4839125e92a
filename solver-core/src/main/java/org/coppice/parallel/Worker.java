package org.coppice.parallel;

import java.util.concurrent.CancellationException;

/**
 * The state that one process keeps for a {@link Job}. Apart from caches, it depends only on the job
 * and the updates, so a lost worker can be replaced.
 *
 * @param <U> an update that every worker must see
 * @param <T> a task
 * @param <R> a task's result
 */
@FunctionalInterface
public interface Worker<U, T, R> extends AutoCloseable {
  /**
   * Runs a task. Called by several threads at once. Gives up by throwing {@link
   * CancellationException}.
   */
  R run(T task);

  /** Takes in an update. Updates come in order, and never while a task runs. */
  default void update(U update) {}

  @Override
  default void close() {}
}
