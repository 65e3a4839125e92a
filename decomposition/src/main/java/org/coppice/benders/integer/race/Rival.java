package org.coppice.benders.integer.race;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.coppice.benders.method.Run;
import org.coppice.extensive.tree.ExtensiveRun;
import org.coppice.internal.Deadline;
import org.coppice.internal.Scaling;
import org.coppice.lp.LpMethod;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.support.Background;
import org.coppice.support.SearchObserver;
import org.coppice.support.WorkMeter;
import org.jspecify.annotations.Nullable;

/**
 * A solve of a deterministic equivalent on a thread of its own. All that it finds is stamped with
 * the work it had done by then, so what it knew at a given work is the same in every run.
 */
final class Rival implements SearchObserver, AutoCloseable {
  private static final long POLL_MILLISECONDS = 10;

  /** A first stage, and the objective that the search claims for it, in the program's units. */
  record Point(double[] values, double objective) {
    static Point of(Result result) {
      return new Point(
          result.program().stage(0).variables().stream().mapToDouble(result::value).toArray(),
          result.objective());
    }

    static @Nullable Point ofAny(Result result) {
      return result.solution().isPresent() ? of(result) : null;
    }

    /** Returns the decisions as a run scales them. */
    double[] scaledFor(Run run) {
      Scaling scaling = run.engine().job().scaled().scaling();
      return run.program().stage(0).variables().stream()
          .mapToDouble(variable -> values[variable.index()] / scaling.column(variable))
          .toArray();
    }
  }

  /**
   * What has been found up to some work and not been told before.
   *
   * @param bound NaN if it has not improved
   * @param result null unless the solve has ended
   */
  record News(long work, double bound, @Nullable Point point, @Nullable Result result) {}

  private final ExtensiveRun run;
  private final Background<Result.Builder> solving;

  private final BooleanSupplier hasCore;

  private final Deque<News> untold = new ArrayDeque<>();
  private long work;
  private long wanted = -1;
  private boolean ended;
  private boolean stopped;

  /**
   * Prepares a solve.
   *
   * @param hasCore is asked on the solve's thread, again and again. Without a core, the solve works
   *     only while it is waited for.
   */
  Rival(
      StochasticProgram program, SolveOptions options, Deadline deadline, BooleanSupplier hasCore) {
    this.hasCore = hasCore;
    run = new ExtensiveRun(program, options, LpMethod.SIMPLEX, deadline, this::mustStop);
    run.observe(this);
    solving = Background.start("coppice-extensive", this::solve);
  }

  private Result.Builder solve() {
    try {
      Result.Builder result = mustStop() ? run.stopped() : run.solve();
      Result built = result.build();
      tell(Double.NaN, Point.ofAny(built), built);
      return result;
    } finally {
      end();
    }
  }

  private synchronized void end() {
    ended = true;
    notifyAll();
  }

  private synchronized boolean mustStop() {
    work = WorkMeter.read();
    notifyAll();
    while (!stopped && !hasCore.getAsBoolean() && work > wanted) {
      pause();
    }
    return stopped;
  }

  @Override
  public void onBound(double bound) {
    tell(bound, null, null);
  }

  @Override
  public void onPoint(double[] primal, double objective) {
    tell(Double.NaN, new Point(primal, objective), null);
  }

  private synchronized void tell(double bound, @Nullable Point point, @Nullable Result result) {
    untold.add(new News(WorkMeter.read(), bound, point, result));
  }

  /**
   * Waits until the solve has got beyond some work or has ended, and returns its news up to there.
   *
   * @throws CancellationException if {@code stop} says true first
   */
  News until(long limit, BooleanSupplier stop) {
    while (!hasPassed(limit)) {
      if (stop.getAsBoolean()) {
        throw new CancellationException();
      }
    }
    return take(limit);
  }

  private synchronized boolean hasPassed(long limit) {
    if (!ended && work <= limit) {
      wanted = limit;
      notifyAll();
      pause();
    }
    return ended || work > limit;
  }

  private News take(long limit) {
    News news = new News(limit, Double.NaN, null, null);
    synchronized (this) {
      while (!untold.isEmpty() && untold.element().work <= limit) {
        News next = untold.remove();
        news =
            new News(
                next.result != null ? next.work : limit,
                Double.isNaN(next.bound) ? news.bound : next.bound,
                next.point != null ? next.point : news.point,
                next.result);
      }
      if (news.result != null || !ended || !untold.isEmpty()) {
        return news;
      }
    }
    // It has ended without a result, so this throws what it threw.
    return new News(limit, news.bound, news.point, stop());
  }

  @SuppressWarnings("WaitNotInLoop") // Its callers loop.
  private void pause() {
    try {
      wait(POLL_MILLISECONDS);
    } catch (InterruptedException e) {
      // The deadline sees the flag, and ends the solve.
      Thread.currentThread().interrupt();
    }
  }

  /** Stops the solve, and returns all that it has found. That depends on the machine's speed. */
  Result stop() {
    close();
    return (solving.await(Duration.ZERO) ? solving.result() : run.stopped()).build();
  }

  /** Asks the solve to stop, and does not wait for that. */
  synchronized void halt() {
    stopped = true;
    notifyAll();
  }

  @Override
  public void close() {
    halt();
    solving.await(ExtensiveRun.GRACE);
  }
}
