package org.coppice.spark;

import static com.google.common.base.Preconditions.checkState;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.spark.TaskContext;
import org.coppice.parallel.Job;
import org.coppice.parallel.Worker;
import org.jspecify.annotations.Nullable;

/**
 * A job's worker in one executor. Once it has been told to stop it is never used again, because a
 * new one can be made from the job and the updates.
 */
final class Resident {
  /** The Spark tasks that are using it, all of one round. */
  final List<TaskContext> attempts = new CopyOnWriteArrayList<>();

  // Guarded by Residents.
  long round;
  long lastUsed;
  boolean released;

  private volatile boolean abandoned;
  private @Nullable Worker<Serializable, Serializable, Serializable> worker;
  private int version;

  /** Runs tasks in order, up to the first that fails. Throws only what Spark should try again. */
  Answer run(Round current, byte[] tasks) {
    List<Serializable> results = new ArrayList<>();
    Worker<Serializable, Serializable, Serializable> ready;
    try {
      ready = catchUp(current);
    } catch (RuntimeException | Error e) {
      // Spark's own failures to fetch are checked exceptions, and pass.
      return new Answer(results, e, 0);
    }
    Throwable failure = null;
    long nanoseconds = 0;
    try {
      for (Serializable task : Wire.<List<Serializable>>read(tasks)) {
        if (isAbandoned()) {
          break;
        }
        long start = System.nanoTime();
        results.add(ready.run(task));
        nanoseconds += System.nanoTime() - start;
      }
    } catch (Throwable e) {
      failure = e;
    }
    checkState(!abandoned, "this executor's worker was stopped");
    return new Answer(results, failure, nanoseconds);
  }

  /** The first task of a round takes in the updates, while the others wait here. */
  private synchronized Worker<Serializable, Serializable, Serializable> catchUp(Round current) {
    boolean whole = false;
    try {
      if (worker == null) {
        Job<Serializable, Serializable, Serializable> job = Wire.read(current.job().value().bytes);
        worker = job.newWorker(this::isAbandoned);
      }
      if (!abandoned) {
        for (byte[] update : Delta.fetch(current.newest(), current.version() - version)) {
          worker.update(Wire.read(update));
        }
        version = current.version();
      }
      whole = true;
      return worker;
    } finally {
      if (!whole) {
        abandon();
      }
    }
  }

  boolean isAbandoned() {
    for (TaskContext attempt : attempts) {
      if (attempt.isInterrupted()) {
        abandon();
      }
    }
    return abandoned;
  }

  void abandon() {
    abandoned = true;
  }

  synchronized void close() {
    if (worker != null) {
      worker.close();
      worker = null;
    }
  }
}
