package org.coppice.benders.integer;

import java.util.function.DoublePredicate;
import org.coppice.benders.method.MultistagePasses;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Stopping;
import org.coppice.benders.method.Termination;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** Ends SDDiP where its bounds cannot be expected to meet. */
final class SddipStopping implements Stopping {
  private final Run run;
  private final MultistagePasses passes;
  private final DoublePredicate suffices;
  private final Stopping statisticalTest;
  private final Stagnation idle = new Stagnation(IntegerTuning.IDLE_INTEGER_PASSES);

  /**
   * Prepares the rule.
   *
   * @param suffices whether the solve may settle for a true upper bound of some scaled cost
   */
  SddipStopping(
      Run run, MultistagePasses passes, DoublePredicate suffices, Stopping statisticalTest) {
    this.run = run;
    this.passes = passes;
    this.suffices = suffices;
    this.statisticalTest = statisticalTest;
  }

  @Override
  public @Nullable Termination check(PassResult pass, RootSolution root) {
    if (suffices.test(run.bounds().upper())) {
      return Termination.of(Status.CONVERGED);
    }
    if (pass.isExact() && pass.hasStalled()) {
      throw new GiveUp("the cuts cannot close the gap");
    }
    if (!run.engine().settings().proving() || passes.mayProve()) {
      return statisticalTest.check(pass, root);
    }
    if (idle.record(run.bounds()) && pass.hasStalled()) {
      throw new GiveUp("a pass over every state does not fit the exact budget");
    }
    return null;
  }
}
