package org.coppice.benders;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Saves the policy of a running solve now and then. */
final class Checkpoints {
  private final @Nullable Path file;
  private final Duration interval;
  private final Supplier<Policy> policy;
  private long lastWritten = System.nanoTime();

  /** Without a file, nothing is saved. */
  Checkpoints(@Nullable Path file, Duration interval, Supplier<Policy> policy) {
    this.file = file;
    this.interval = interval;
    this.policy = policy;
  }

  void writeIfDue() {
    if (Duration.ofNanos(System.nanoTime() - lastWritten).compareTo(interval) >= 0) {
      write();
    }
  }

  void write() {
    if (file == null) {
      return;
    }
    // File channels refuse an interrupted thread, which is just when the last checkpoint counts.
    boolean interrupted = Thread.interrupted();
    try {
      policy.get().save(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    } finally {
      lastWritten = System.nanoTime();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
