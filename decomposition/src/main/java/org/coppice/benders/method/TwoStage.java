package org.coppice.benders.method;

import java.util.concurrent.CancellationException;
import org.coppice.benders.cuts.StateUnits;
import org.coppice.benders.pass.AggregatedPasses;
import org.coppice.benders.pass.BatchedPasses;
import org.coppice.benders.pass.KeptScenarios;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.strategy.Regularization;
import org.coppice.benders.strategy.Technique;
import org.coppice.solver.Status;

/** The L-shaped method (Van Slyke and Wets, 1969), with the techniques that only it can use. */
final class TwoStage implements Passes, FinalEvaluation {
  private final Run run;
  private final Passes passes;
  private boolean partial;

  TwoStage(Run run) {
    this.run = run;
    // The techniques trade node solves for more solves of the first stage.
    boolean cheapMaster =
        !run.program().stage(0).hasIntegers() && !run.engine().master().future().isEnd();
    boolean fresh =
        run.engine().job().uses(Technique.SCENARIO_AGGREGATION)
            && run.engine().cuts().version() == 0;
    passes =
        !cheapMaster
            ? run.engine().treePasses()
            : fresh && KeptScenarios.suits(run.program())
                ? forLargeNodes(run)
                : forManyNodes(run, fresh);
  }

  /** Passes are few and complete, and stay near a good start, so that each LP starts warm. */
  private static Passes forLargeNodes(Run run) {
    Engine engine = run.engine();
    Regularization chosen = engine.settings().regularization();
    Regularization rule =
        chosen.equals(Regularization.automatic()) ? Regularization.trustRegion() : chosen;
    return new StartedPasses(
        new KeptScenarios(engine.context(), engine.master(), engine.subproblems()),
        regularized(engine.treePasses(), rule, engine, true),
        run.progress());
  }

  /** Passes are many, and each solves as few scenarios as it can. */
  private static Passes forManyNodes(Run run, boolean aggregated) {
    Engine engine = run.engine();
    Bounds bounds = run.bounds();
    Passes passes =
        engine.job().uses(Technique.BATCHING)
            ? new BatchedPasses(engine.subproblems(), () -> bounds.lower() + bounds.allowance())
            : engine.treePasses();
    if (aggregated && AggregatedPasses.suits(run.program().stage(1))) {
      passes =
          new AggregatedPasses(
              engine.subproblems(), engine.master().future(), bounds::lower, passes);
    }
    return regularized(passes, engine.settings().regularization(), engine, false);
  }

  private static Passes regularized(
      Passes inner, Regularization rule, Engine engine, boolean goodStart) {
    return engine.job().uses(Technique.STABILIZATION)
        ? new RegularizedPasses(
            inner,
            rule.start(),
            engine.master(),
            new StateUnits(engine.job().scaled(), 1),
            goodStart)
        : inner;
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
