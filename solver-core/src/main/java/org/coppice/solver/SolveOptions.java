package org.coppice.solver;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;
import java.time.Duration;
import java.util.Optional;
import org.coppice.lp.LpBackend;
import org.coppice.parallel.TaskExecutor;
import org.jspecify.annotations.Nullable;

/**
 * The options that every solver takes. Immutable: each {@code with} method returns a copy.
 * Serialization drops the cancellation and the executor, which belong to one process.
 */
public final class SolveOptions implements Serializable {
  /** The finest gap that LP tolerances can vouch for. */
  private static final double FINEST_GAP = 1e-9;

  private double gap = 1e-6;
  private @Nullable Duration timeLimit;
  private long seed = 1;
  private @Nullable LpBackend backend;
  private transient @Nullable TaskExecutor executor;
  private transient @Nullable Cancellation cancellation;

  private SolveOptions() {}

  /** Returns a gap of 1e-6, no time limit, seed 1, HiGHS and all cores. */
  public static SolveOptions defaults() {
    return new SolveOptions();
  }

  /** Sets the relative gap at which two true bounds count as having met; at finest 1e-9. */
  public SolveOptions withGap(double value) {
    checkArgument(value >= 0 && Double.isFinite(value), "the gap cannot be %s", value);
    SolveOptions copy = copy();
    copy.gap = Math.max(value, FINEST_GAP);
    return copy;
  }

  /** Limits the wall-clock time of each solve. */
  public SolveOptions withTimeLimit(Duration value) {
    checkArgument(!value.isNegative(), "the time limit cannot be negative");
    SolveOptions copy = copy();
    copy.timeLimit = value;
    return copy;
  }

  /** Sets the seed of all sampling. */
  public SolveOptions withSeed(long value) {
    SolveOptions copy = copy();
    copy.seed = value;
    return copy;
  }

  /** Runs on this many local threads. The result does not depend on the number. */
  public SolveOptions withThreads(int count) {
    return withExecutor(TaskExecutor.threads(count));
  }

  /** Runs the parallel work elsewhere than on all local cores. */
  public SolveOptions withExecutor(TaskExecutor value) {
    SolveOptions copy = copy();
    copy.executor = value;
    return copy;
  }

  /** Solves LPs with something other than HiGHS. */
  public SolveOptions withBackend(LpBackend value) {
    SolveOptions copy = copy();
    copy.backend = value;
    return copy;
  }

  /** Lets another thread end the solve. */
  public SolveOptions withCancellation(Cancellation value) {
    SolveOptions copy = copy();
    copy.cancellation = value;
    return copy;
  }

  /** Returns the relative gap at which two true bounds count as having met. */
  public double gap() {
    return gap;
  }

  /** Returns the time limit. */
  public Optional<Duration> timeLimit() {
    return Optional.ofNullable(timeLimit);
  }

  /** Returns the seed. */
  public long seed() {
    return seed;
  }

  /** Returns the LP back end. */
  public LpBackend backend() {
    return backend != null ? backend : LpBackend.highs();
  }

  /** Returns where parallel work runs. */
  public TaskExecutor executor() {
    return executor != null
        ? executor
        : TaskExecutor.threads(Runtime.getRuntime().availableProcessors());
  }

  /** Returns whether the cancellation, if there is one, has been used. */
  public boolean isCancelled() {
    return cancellation != null && cancellation.isCancelled();
  }

  private SolveOptions copy() {
    SolveOptions copy = new SolveOptions();
    copy.gap = gap;
    copy.timeLimit = timeLimit;
    copy.seed = seed;
    copy.backend = backend;
    copy.executor = executor;
    copy.cancellation = cancellation;
    return copy;
  }
}
