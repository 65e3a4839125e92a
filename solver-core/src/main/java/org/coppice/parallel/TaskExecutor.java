package org.coppice.parallel;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;
import java.util.function.BooleanSupplier;

/** Runs the engine's parallel work. */
public interface TaskExecutor {
  /** Starts a job. Once {@code stop} says true, its crew gives up promptly. */
  <U extends Serializable, T extends Serializable, R extends Serializable> Crew<U, T, R> start(
      Job<U, T, R> job, BooleanSupplier stop);

  /** Returns an executor that uses the calling thread and {@code count - 1} others. */
  static TaskExecutor threads(int count) {
    checkArgument(count >= 1, "the number of threads must be at least 1");
    return new TaskExecutor() {
      @Override
      public <U extends Serializable, T extends Serializable, R extends Serializable>
          Crew<U, T, R> start(Job<U, T, R> job, BooleanSupplier stop) {
        return new ThreadCrew<>(job.newWorker(stop), count, stop);
      }
    };
  }
}
