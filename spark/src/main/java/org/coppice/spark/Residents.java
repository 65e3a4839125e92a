package org.coppice.spark;

import static com.google.common.base.Preconditions.checkState;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.spark.TaskContext;

/** The workers that this executor keeps warm between rounds, one for each job. */
final class Residents {
  /** Spark's word that a job is over can be lost. A worker that is missed later is made again. */
  private static final Duration LONGEST_IDLE = Duration.ofMinutes(10);

  private static final Map<String, Resident> BY_JOB = new HashMap<>();

  private Residents() {}

  /** Returns the job's worker, on which no task of another round is running. */
  static synchronized Resident enter(Round round, TaskContext attempt) {
    Resident resident = BY_JOB.get(round.jobId());
    if (resident != null) {
      checkState(resident.round <= round.number(), "this round was cancelled");
      if (resident.round < round.number() && !resident.attempts.isEmpty()) {
        // The tasks of a cancelled round have not ended yet.
        resident.abandon();
      }
    }
    if (resident == null || resident.isAbandoned()) {
      release(round.jobId());
      resident = new Resident();
      BY_JOB.put(round.jobId(), resident);
      watch(round.jobId());
    }
    resident.round = round.number();
    resident.attempts.add(attempt);
    return resident;
  }

  static synchronized void leave(Resident resident, TaskContext attempt) {
    resident.attempts.remove(attempt);
    resident.lastUsed = System.nanoTime();
    closeIfDone(resident);
  }

  /** Forgets a job's worker, and closes it once its tasks have ended. */
  static synchronized void release(String jobId) {
    Resident resident = BY_JOB.remove(jobId);
    if (resident != null) {
      resident.released = true;
      closeIfDone(resident);
    }
  }

  private static void closeIfDone(Resident resident) {
    if (resident.released && resident.attempts.isEmpty()) {
      resident.close();
    }
  }

  private static void watch(String jobId) {
    CompletableFuture.delayedExecutor(LONGEST_IDLE.toSeconds(), TimeUnit.SECONDS)
        .execute(() -> releaseIfIdle(jobId));
  }

  private static synchronized void releaseIfIdle(String jobId) {
    Resident resident = BY_JOB.get(jobId);
    if (resident == null) {
      return;
    }
    if (resident.attempts.isEmpty()
        && System.nanoTime() - resident.lastUsed > LONGEST_IDLE.toNanos()) {
      release(jobId);
    } else {
      watch(jobId);
    }
  }
}
