package org.coppice.benders.method;

import org.coppice.benders.pass.MeanValueStart;
import org.coppice.benders.pass.Passes;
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
    Passes started = run.startsFromMeans() && run.program().cycle().isEmpty()
 ? new StartedPasses(new MeanValueStart(engine.context(), engine.master(), engine.subproblems()), passes, run.progress()) : passes;
return new Variant(started, proof.or(test).or(limits), test);
  }
}
