package org.coppice.benders.strategy;

import org.coppice.solver.Result;

/** Stops a solve whose bounds stand still. */
final class Stall implements StoppingRule {
  /** The last pass that made progress, and the last of all. */
  private record Memory(Iteration progress, int latest) {}

  private final int passes;
  private final double gap;

  /** A solver may be shared between threads, and each solve needs a memory of its own. */
  @SuppressWarnings("ThreadLocalUsage")
  private final transient ThreadLocal<Memory> memory = new ThreadLocal<>();

  Stall(int passes, double gap) {
    this.passes = passes;
    this.gap = gap;
  }

  @Override
  public boolean shouldStop(Iteration now) {
    Memory known = memory.get();
    Iteration progress =
        known == null || now.number() <= known.latest || improves(known.progress, now)
            ? now
            : known.progress;
    memory.set(new Memory(progress, now.number()));
    return now.number() - progress.number() >= passes;
  }

  private boolean improves(Iteration before, Iteration now) {
    return rose(before.lowerBound(), now.lowerBound())
        || rose(-before.upperBound(), -now.upperBound());
  }

  private boolean rose(double before, double now) {
    return now > before && Result.relativeGap(before, now) > gap;
  }

  private Object readResolve() {
    return new Stall(passes, gap);
  }
}
