package org.coppice.spark;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.coppice.parallel.Job;
import org.coppice.parallel.Worker;

/** A job that says where its tasks ran and what their worker had heard, and keeps a journal. */
record Probe(String journal) implements Job<Integer, String, Probe.Seen> {
  record Seen(String task, long pid, String worker, List<Integer> updates)
      implements Serializable {}

  static final class OwnFault extends RuntimeException {
    OwnFault(String message) {
      super(message);
    }
  }

  static Probe in(Path folder) throws IOException {
    return new Probe(Files.createTempFile(folder, "journal", ".txt").toString());
  }

  /** A task's last word is its affinity. */
  @Override
  public int affinity(String task, int position) {
    return Integer.parseInt(task.substring(task.lastIndexOf(' ') + 1));
  }

  @Override
  public Worker<Integer, String, Seen> newWorker(BooleanSupplier stop) {
    String name = UUID.randomUUID().toString();
    List<Integer> updates = new ArrayList<>();
    note("open");
    return new Worker<>() {
      @Override
      public Seen run(String task) {
        if (task.startsWith("fail")) {
          note(task);
          throw new OwnFault(task);
        }
        if (task.startsWith("hang")) {
          note("hanging");
          while (!stop.getAsBoolean()) {
            LockSupport.parkNanos(10_000_000);
          }
          note("stopped");
          throw new CancellationException();
        }
        if (task.startsWith("slow")) {
          LockSupport.parkNanos(100_000_000);
        }
        return new Seen(task, ProcessHandle.current().pid(), name, List.copyOf(updates));
      }

      @Override
      public void update(Integer update) {
        updates.add(update);
      }

      @Override
      public void close() {
        note("close");
      }
    };
  }

  int count(String event) {
    try {
      return Collections.frequency(Files.readAllLines(Path.of(journal)), event);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void note(String event) {
    try {
      Files.writeString(Path.of(journal), event + "\n", StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
