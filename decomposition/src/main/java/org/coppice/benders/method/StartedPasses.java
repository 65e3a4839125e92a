package org.coppice.benders.method;

import org.coppice.benders.pass.KeptScenarios;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.RootSolution;
import org.jspecify.annotations.Nullable;

/** Runs a first pass from {@link KeptScenarios}, and other passes from then on. */
final class StartedPasses implements Passes {
  private final Passes inner;
  private final Progress progress;
  private @Nullable KeptScenarios start;

  StartedPasses(KeptScenarios start, Passes inner, Progress progress) {
    this.start = start;
    this.inner = inner;
    this.progress = progress;
  }

  @Override
  public PassResult run(RootSolution root) {
    KeptScenarios first = start;
    start = null;
    PassResult pass = first == null ? null : first.run(inner);
    if (first != null) {
      progress.add(first.effort());
    }
    return pass != null ? pass : inner.run(root);
  }
}
