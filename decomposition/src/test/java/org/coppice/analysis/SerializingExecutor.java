package org.coppice.analysis;

import com.google.common.collect.Lists;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;
import org.coppice.parallel.TaskExecutor;
import org.coppice.parallel.Worker;

/** Sends the job, each task and each result through serialization, and works backwards. */
public final class SerializingExecutor implements TaskExecutor {
  @Override
  public <U extends Serializable, T extends Serializable, R extends Serializable>
      Crew<U, T, R> start(Job<U, T, R> job, BooleanSupplier stop) {
    Worker<U, T, R> worker = copy(job).newWorker(stop);
    return new Crew<>() {
      @Override
      public void publish(U update) {
        worker.update(copy(update));
      }

      @Override
      public List<R> run(List<T> tasks) {
        return Lists.reverse(
            Lists.reverse(tasks).stream().map(task -> copy(worker.run(copy(task)))).toList());
      }

      @Override
      public void close() {
        worker.close();
      }
    };
  }

  @SuppressWarnings("unchecked")
  private static <V> V copy(V value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
      out.flush();
      return (V) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }
}
