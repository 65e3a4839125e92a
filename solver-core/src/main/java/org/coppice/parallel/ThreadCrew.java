package org.coppice.parallel;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.coppice.support.CoreSharing;
import org.jspecify.annotations.Nullable;

/** One worker, shared by the calling thread and some helpers that take tasks as they come free. */
final class ThreadCrew<U, T, R> implements Crew<U, T, R>, CoreSharing {
  /** Rounds are often shorter than it takes to wake a thread, so a wait begins by spinning. */
  private static final long SPIN_NANOSECONDS = 200_000;

  private final Worker<U, T, R> worker;
  private final int threads;
  private final BooleanSupplier stop;
  private final List<Thread> helpers = new ArrayList<>();
  private volatile @Nullable Round current;
  private volatile boolean closed;
  private volatile int working;

  ThreadCrew(Worker<U, T, R> worker, int threads, BooleanSupplier stop) {
    this.worker = worker;
    this.threads = threads;
    this.stop = stop;
    working = threads;
  }

  @Override
  public void leaveCore(boolean left) {
    working = left ? Math.max(1, threads - 1) : threads;
  }

  @Override
  public void publish(U update) {
    checkState(!closed, "this crew is closed");
    worker.update(update);
  }

  @Override
  public int parallelism() {
    return threads;
  }

  @Override
  public List<R> run(List<T> tasks) {
    checkState(!closed, "this crew is closed");
    Round round = new Round(tasks);
    if (tasks.size() > 1) {
      current = round;
      wakeHelpers(Math.min(working, tasks.size()) - 1);
    }
    round.work();
    for (long since = System.nanoTime(); round.unfinished.get() > 0; ) {
      pause(since);
    }
    current = null;
    return round.results();
  }

  private void wakeHelpers(int count) {
    while (helpers.size() < count) {
      int number = helpers.size() + 1;
      Thread helper = new Thread(() -> help(number), "coppice-worker-" + number);
      helper.setDaemon(true);
      helper.start();
      helpers.add(helper);
    }
    for (int k = 0; k < count; k++) {
      LockSupport.unpark(helpers.get(k));
    }
  }

  private void help(int number) {
    long since = System.nanoTime();
    while (!closed) {
      Round round = current;
      if (round != null && number < working && round.work()) {
        since = System.nanoTime();
      }
      pause(since);
    }
  }

  private static void pause(long since) {
    if (System.nanoTime() - since < SPIN_NANOSECONDS) {
      Thread.onSpinWait();
    } else {
      LockSupport.park();
    }
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
      Uninterruptibles.joinUninterruptibly(helper);
    }
    worker.close();
  }

  /** One call of {@link #run}. */
  private final class Round {
    final AtomicInteger unfinished;
    private final List<T> tasks;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicReferenceArray<R> results;
    private final AtomicReferenceArray<Throwable> failures;
    private final Thread caller = Thread.currentThread();
    private volatile int firstFailure = Integer.MAX_VALUE;

    Round(List<T> tasks) {
      this.tasks = tasks;
      unfinished = new AtomicInteger(tasks.size());
      results = new AtomicReferenceArray<>(tasks.size());
      failures = new AtomicReferenceArray<>(tasks.size());
    }

    /** Runs tasks until none is left, and returns whether there were any. */
    boolean work() {
      boolean worked = false;
      int position;
      while (next.get() < tasks.size() && (position = next.getAndIncrement()) < tasks.size()) {
        if (position < firstFailure) {
          attempt(position);
        }
        if (unfinished.decrementAndGet() == 0) {
          LockSupport.unpark(caller);
        }
        worked = true;
      }
      return worked;
    }

    private void attempt(int position) {
      try {
        if (stop.getAsBoolean()) {
          throw new CancellationException();
        }
        results.set(position, worker.run(tasks.get(position)));
      } catch (Throwable e) {
        failures.set(position, e);
        firstFailure = position;
      }
    }

    /** Throws the earliest task's failure, so that it does not depend on the thread count. */
    List<R> results() {
      List<R> ordered = new ArrayList<>(tasks.size());
      for (int position = 0; position < tasks.size(); position++) {
        if (failures.get(position) != null) {
          Throwables.throwIfUnchecked(failures.get(position));
          throw new IllegalStateException(failures.get(position));
        }
        ordered.add(results.get(position));
      }
      return ordered;
    }
  }
}
