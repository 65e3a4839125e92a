package org.coppice.extensive;

import java.time.Duration;
import org.coppice.solver.Result;

/** The result of solving a deterministic equivalent. */
public final class ExtensiveResult extends Result {
  private final Duration lpTime;

  ExtensiveResult(Result.Builder source, Duration lpTime) {
    super(source);
    this.lpTime = lpTime;
  }

  /** Returns the time spent in the back end's solves, without building or loading the LP. */
  public Duration lpTime() {
    return lpTime;
  }
}
