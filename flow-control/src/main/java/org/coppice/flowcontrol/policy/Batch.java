package org.coppice.flowcontrol.policy;

import java.io.Serializable;
import java.util.List;
import java.util.function.BooleanSupplier;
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
  /** One task's work. It calls {@code tick} for each unit of progress. */
  @FunctionalInterface
  interface Work<T, R> extends Serializable {
    R run(Engine engine, T task, Runnable tick);
  }

  private final Engine engine;
  private final Work<T, R> work;
  private final int total;

  /** Absent in other processes, whose progress shows only when all of them are done. */
  private final transient @Nullable Progress progress;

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
    if (tasks.size() == 1) {
      return List.of(work.run(engine, tasks.get(0), batch::tick));
    }
    SolveOptions options = engine.solver().options();
    try (Crew<Boolean, T, R> crew = options.executor().start(batch, options::isCancelled)) {
      List<R> results = crew.run(tasks);
      batch.finish();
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
    return task -> work.run(new Engine(serial, engine.paths()), task, this::tick);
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
