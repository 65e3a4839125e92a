package org.coppice.flowcontrol.policy;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.coppice.benders.BendersSolver;
import org.coppice.flowcontrol.policy.WorkshopSolver.Progress;
import org.coppice.parallel.Crew;
import org.coppice.parallel.Job;
import org.coppice.parallel.Worker;
import org.coppice.solver.Cancellation;
import org.coppice.solver.SolveOptions;
import org.jspecify.annotations.Nullable;

/**
 * Runs independent tasks on a solver's executor, each with a single-threaded copy of the solver.
 */
final class Batch<T extends Serializable, R extends Serializable> implements Job<Boolean, T, R> {
  /** One task's work. It hands each point to {@code finished} as soon as it has it. */
  @FunctionalInterface
  interface Work<T, R> extends Serializable {
    R run(Engine engine, T task, Consumer<Object> finished);
  }

  private final Engine engine;
  private final Work<T, R> work;
  private final int total;

  /** Absent in other processes, whose progress shows only when all of them are done. */
  private final transient @Nullable Progress progress;

  private final transient IdentityHashMap<T, List<Object>> finished = new IdentityHashMap<>();
  private int done;

  private Batch(Engine engine, Work<T, R> work, int total, Progress progress) {
    this.engine = engine;
    this.work = work;
    this.total = total;
    this.progress = progress;
  }

  static <T extends Serializable, R extends Serializable> List<R> run(
      Engine engine, List<T> tasks, int ticks, Progress progress, Work<T, R> work) {
    Batch<T, R> batch = new Batch<>(engine, work, ticks, progress);
    try {
      return batch.run(tasks);
    } catch (CancellationException e) {
      throw new StudyInterrupted(batch.finishedOf(tasks));
    }
  }

  private List<R> run(List<T> tasks) {
    if (tasks.size() == 1) {
      return List.of(work.run(engine, tasks.get(0), point -> keep(tasks.get(0), point)));
    }
    SolveOptions options = engine.solver().options();
    try (Crew<Boolean, T, R> crew = options.executor().start(this, options::isCancelled)) {
      List<R> results = crew.run(tasks);
      finish();
      return results;
    }
  }

  @Override
  public Worker<Boolean, T, R> newWorker(BooleanSupplier stop) {
    BendersSolver serial =
        engine.solver().toBuilder()
            .options(
                engine.solver().options().withThreads(1).withCancellation(Cancellation.when(stop)))
            .listener(iteration -> {})
            .noCheckpoint()
            .build();
    return task -> work.run(new Engine(serial, engine.paths()), task, point -> keep(task, point));
  }

  private synchronized void keep(T task, Object point) {
    if (progress != null) {
      finished.computeIfAbsent(task, unused -> new ArrayList<>()).add(point);
      tick();
    }
  }

  private synchronized List<Object> finishedOf(List<T> tasks) {
    return tasks.stream().flatMap(task -> finished.getOrDefault(task, List.of()).stream()).toList();
  }

  private synchronized void tick() {
    if (progress != null) {
      progress.update(++done, total);
    }
  }

  private synchronized void finish() {
    if (done < total) {
      done = total - 1;
      tick();
    }
  }
}
