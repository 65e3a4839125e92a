package org.coppice.benders.method;

import java.util.concurrent.CancellationException;
import org.coppice.benders.cuts.StateUnits;
import org.coppice.benders.pass.BatchedPasses;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.strategy.Technique;
import org.coppice.solver.Status;

/** The L-shaped method (Van Slyke and Wets, 1969), with the techniques that only it can use. */
final class TwoStage implements Passes, FinalEvaluation {
  private final Run run;
  private final Passes passes;
  private boolean partial;

  TwoStage(Run run) {
    this.run = run;
    Engine engine = run.engine();
    Bounds bounds = run.bounds();
    // Both techniques trade node solves for more solves of the first stage.
    boolean cheapMaster =
        !run.program().stage(0).hasIntegers() && !engine.master().future().isEnd();
    Passes chosen = engine.treePasses();
    if (cheapMaster && engine.job().uses(Technique.BATCHING)) {
      chosen = new BatchedPasses(engine.subproblems(), () -> bounds.lower() + bounds.allowance());
    }
    if (cheapMaster && engine.job().uses(Technique.STABILIZATION)) {
      chosen =
          new RegularizedPasses(
              chosen,
              engine.settings().regularization().start(),
              engine.master(),
              new StateUnits(engine.job().scaled(), 1));
    }
    passes = chosen;
  }

  @Override
  public PassResult run(RootSolution root) {
    PassResult pass = passes.run(root);
    partial = !pass.isExact();
    run.clock().reserve(partial);
    return pass;
  }

  /** Prices the cuts' last proposal on every outcome. */
  @Override
  public Termination evaluate(Status limit) {
    try {
      RootSolution root = partial ? NestedBenders.solveMaster(run) : null;
      if (root != null && root.isBound()) {
        run.bounds().offerUpper(run.engine().treePasses().run(root));
      }
    } catch (CancellationException | NodeFailure e) {
      // The bounds so far still hold.
    }
    boolean proved = run.bounds().haveMet() && !run.bounds().contradict();
    return Termination.of(proved ? Status.OPTIMAL : limit);
  }
}
