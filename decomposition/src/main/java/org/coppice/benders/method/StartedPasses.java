package org.coppice.benders.method;

import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.pass.Start;
import org.jspecify.annotations.Nullable;

/** Runs a first pass from a {@link Start}, and other passes from then on. */
final class StartedPasses implements Passes {
  private final Passes inner;
  private final Progress progress;
  private @Nullable Start start;

  StartedPasses(Start start, Passes inner, Progress progress) {
    this.start = start;
    this.inner = inner;
    this.progress = progress;
  }

  @Override
  public PassResult run(RootSolution root) {
    Start first = start;
    start = null;
    PassResult pass = first == null ? null : first.run(root, inner);
    if (first != null) {
      progress.add(first.effort());
    }
    return pass != null ? pass : inner.run(root);
  }
}
