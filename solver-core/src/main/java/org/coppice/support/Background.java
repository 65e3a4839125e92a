package org.coppice.support;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Work that cannot be interrupted, on a thread which its caller may leave behind. */
public final class Background<T> {
  private static final Duration POLL = Duration.ofMillis(20);

  private final CompletableFuture<T> result = new CompletableFuture<>();
  private final Thread thread;
  private volatile long metered;

  private Background(String name, Callable<T> work) {
    thread = new Thread(() -> complete(work), name);
    thread.setDaemon(true);
  }

  /** Starts work on a thread of this name. */
  public static <T> Background<T> start(String name, Callable<T> work) {
    Background<T> background = new Background<>(name, work);
    background.thread.start();
    return background;
  }

  private void complete(Callable<T> work) {
    try {
      T value = work.call();
      metered = WorkMeter.read();
      result.complete(value);
    } catch (Exception | Error e) {
      result.completeExceptionally(e);
    }
  }

  /** Waits until the work has ended or is to be given up, and returns whether it has ended. */
  public boolean await(BooleanSupplier giveUp) {
    while (!result.isDone() && !giveUp.getAsBoolean()) {
      await(POLL);
    }
    return result.isDone();
  }

  /** Waits for some time at most, and returns whether the work has ended. */
  public boolean await(Duration most) {
    Uninterruptibles.joinUninterruptibly(thread, most);
    return result.isDone();
  }

  /** Returns the result of work that has ended, or throws what it threw. */
  public T result() {
    try {
      return result.join();
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw new IllegalStateException(e.getCause());
    }
  }

  /** Returns what the {@link WorkMeter} has counted for work that has ended. */
  public long metered() {
    return metered;
  }

  /** Leaves the work to end by itself, and then hands its result over to be released. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for abandoned work.
  public void abandon(Consumer<T> release) {
    result.thenAccept(release);
  }
}
