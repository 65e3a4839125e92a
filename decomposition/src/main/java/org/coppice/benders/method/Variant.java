package org.coppice.benders.method;

import org.coppice.benders.pass.AggregatedPasses;
import org.coppice.benders.pass.Chain;
import org.coppice.benders.pass.MeanValueStart;
import org.coppice.benders.pass.Passes;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.solver.Status;

/** The parts of the main loop that differ from one kind of program to another. */
record Variant(Passes passes, Stopping stopping, FinalEvaluation evaluation) {
  /** Puts together the variant that suits a program. */
  static Variant of(Run run) {
    Engine engine = run.engine();
    Conflicts conflicts = new Conflicts(engine.context(), run.program());
    Stopping proof =
        new BoundsTest(run.bounds(), engine.precision(), conflicts).or(new Unboundedness(run));
    Stopping limits =
        (pass, root) -> {
          Status limit = run.progress().limitReached();
          return limit == null ? null : Termination.of(limit);
        };
    if (engine.master().isTwoStage()) {
      TwoStage twoStage = new TwoStage(run);
      return new Variant(twoStage, proof.or(limits), twoStage);
    }
    MultistagePasses passes = new MultistagePasses(run);
    StatisticalTest test = new StatisticalTest(run, passes);
    return new Variant(started(run, passes), proof.or(test).or(limits), test);
  }

  /** Puts the mean-value program and cells of outcomes first, where they are valid and of use. */
  private static Passes started(Run run, MultistagePasses passes) {
    Engine engine = run.engine();
    Chain chain =
        run.startsFromMeans() && passes.mayNeedEstimate()
            ? Chain.of(engine.context(), engine.master().future())
            : null;
    if (chain == null || !chain.isSlowToStart()) {
      return passes;
    }
    Passes refined =
        engine.settings().trialPoints().equals(TrialPoints.automatic())
            ? new AggregatedPasses(
                engine.subproblems().dispatcher(),
                new CoarsePaths(passes, chain, engine.job().layout().hosts(), run.bounds()),
                passes)
            : passes;
    return new StartedPasses(
        new MeanValueStart(engine.context(), engine.master(), engine.subproblems(), chain),
        refined,
        run.progress());
  }
}
