package org.coppice.parallel;

import java.util.List;
import java.util.concurrent.CancellationException;

/**
 * The workers of one {@link Job}, as seen by the thread that coordinates them.
 *
 * @param <U> an update that every worker must see
 * @param <T> a task
 * @param <R> a task's result
 */
public interface Crew<U, T, R> extends AutoCloseable {
  /** Has every worker take in an update before it runs another task. */
  void publish(U update);

  /** Runs tasks, and returns their results in order, or throws {@link CancellationException}. */
  List<R> run(List<T> tasks);

  /**
   * Returns how many tasks the next round needs in order to keep every worker busy. It may change
   * between rounds, so no result should depend on it.
   */
  default int parallelism() {
    return Runtime.getRuntime().availableProcessors();
  }

  /** Closes the workers. */
  @Override
  void close();
}
