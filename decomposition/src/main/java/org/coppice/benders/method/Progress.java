package org.coppice.benders.method;

import java.time.Duration;
import java.util.function.Consumer;
import org.coppice.benders.node.Effort;
import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.IterationListener;
import org.coppice.solver.Status;
import org.coppice.support.WorkMeter;
import org.jspecify.annotations.Nullable;

/** Counts a solve's iterations and effort, reports them, and holds them against their limits. */
public final class Progress {
  /** The listener hears something about this often. */
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(5);

  private record Report(
      @Override int number,
      @Override double lowerBound,
      @Override double upperBound,
      @Override boolean isExact,
      @Override double estimate,
      @Override long cuts,
      @Override long lpSolves,
      @Override long nodeSolves,
      @Override long work,
      @Override Duration elapsed)
      implements Iteration {}

  private final Engine engine;
  private final Bounds bounds;
  private final Clock clock;
  private final IterationListener listener;
  private Consumer<Iteration> observer = unused -> {};
  private final long firstReading = WorkMeter.read();
  private Effort baseline;
  private int iterations;
  private Duration nextSign = LONGEST_SILENCE;
  private @Nullable Iteration last;

  Progress(Engine engine, Bounds bounds, Clock clock, IterationListener listener) {
    this.engine = engine;
    this.bounds = bounds;
    this.clock = clock;
    this.listener = listener;
    baseline = engine.effort();
  }

  /**
   * Ends an iteration, and tells the listener of the bounds.
   *
   * @param estimate the scaled cost of the iteration's policy, or NaN
   */
  public void report(boolean exact, double estimate) {
    double proved = bounds.unscale(Math.min(bounds.lower(), bounds.upper()));
    double attained = bounds.unscale(bounds.upper());
    Effort effort = effort();
    last =
        new Report(
            ++iterations,
            Math.min(proved, attained),
            Math.max(proved, attained),
            exact,
            bounds.unscale(estimate),
            engine.cuts().version(),
            effort.lpSolves(),
            effort.nodeSolves(),
            work(),
            clock.deadline().elapsed());
    nextSign = last.elapsed().plus(LONGEST_SILENCE);
    listener.onIteration(last);
    observer.accept(last);
  }

  /** Tells the listener that a method begins. */
  public void announce(String method, String reason) {
    listener.onMethod(method, reason);
  }

  /** Has another part of the engine hear of each iteration. */
  public void alsoTell(Consumer<Iteration> value) {
    observer = value;
  }

  /** Tells the listener that the pass goes on, if it has heard nothing for a while. */
  void reportIfSilent() {
    Duration now = clock.deadline().elapsed();
    if (now.compareTo(nextSign) >= 0) {
      nextSign = now.plus(LONGEST_SILENCE);
      listener.onLongPass(effort().nodeSolves(), now);
    }
  }

  /** Returns the limit that the last iteration has reached, or null. */
  public @Nullable Status limitReached() {
    if (clock.getAsBoolean()) {
      return clock.status();
    }
    Settings settings = engine.settings();
    boolean limited =
        iterations >= settings.iterationLimit()
            || (last != null && settings.stoppingRule().shouldStop(last));
    return limited ? Status.ITERATION_LIMIT : null;
  }

  /** Counts solves that were not made by the engine's own master and workers. */
  public void add(Effort elsewhere) {
    baseline = baseline.minus(elsewhere);
  }

  public int iterations() {
    return iterations;
  }

  /** Returns the solve's work by the meter, which also counts searches and the largest LPs. */
  private long work() {
    return WorkMeter.read() - firstReading;
  }

  public Effort effort() {
    return engine.effort().minus(baseline);
  }
}
