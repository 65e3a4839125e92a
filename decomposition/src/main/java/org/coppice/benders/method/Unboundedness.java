package org.coppice.benders.method;

import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.RootSolution;
import org.coppice.internal.Rays;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Tolerances;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Tells a program that is unbounded from one whose LPs merely lack cuts.
 *
 * <p>An unbounded LP is solved within a box, which gives a state but never a bound. If cuts do not
 * end that, the recession program settles it: where its optimum is zero the program is bounded, and
 * the box only has to grow. Otherwise the program is unbounded if it is feasible at all.
 */
final class Unboundedness implements Stopping {
  private static final int PATIENCE = 20;

  /** How the solve of another form of the program ended. */
  private record Answer(Termination end, Bounds bounds) {}

  private final Run run;
  private final StochasticProgram program;
  private int boxedPasses;
  private boolean knownBounded;

  Unboundedness(Run run) {
    this.run = run;
    program = run.program();
    knownBounded = run.engine().job().scaled().form() != ScaledProgram.Form.ORIGINAL;
  }

  @Override
  public @Nullable Termination check(PassResult pass, RootSolution root) {
    if (!pass.isBoxed()) {
      return null;
    }
    if (pass.hasBoxedLeaf() && program.isRiskNeutral() && !knownBounded) {
      return unboundedIfFeasible();
    }
    // A pass may bound only one more stage.
    if (++boxedPasses % (PATIENCE + 2 * program.stages().size()) != 0 && !pass.hasStalled()) {
      return null;
    }
    if (!knownBounded) {
      Answer recession = solve(ScaledProgram.Form.RECESSION);
      if (recession.bounds.upper() < -Tolerances.DESCENT) {
        return unboundedIfFeasible();
      }
      if (recession.end.status() != Status.OPTIMAL
          && recession.bounds.lower() < -Tolerances.DESCENT) {
        return inconclusive(recession.end);
      }
      knownBounded = true;
    }
    // A smooth risk measure yields new cuts for long, and a box that kept growing meanwhile would
    // end beyond what an LP can hold.
    if (pass.hasStalled() || run.engine().precision().accuracy().awaitsCuts()) {
      run.engine().precision().widenBox();
    }
    return null;
  }

  private Termination unboundedIfFeasible() {
    Termination feasibility = solve(ScaledProgram.Form.FEASIBILITY).end;
    return feasibility.status() == Status.OPTIMAL
        ? Termination.of(
            Status.UNBOUNDED,
            Rays.explain(
                program, run.engine().settings().options().backend(), run.clock().deadline()))
        : inconclusive(feasibility);
  }

  /** Sampling can prove neither a ray nor feasibility. */
  private static Termination inconclusive(Termination end) {
    return Termination.of(
        end.status() == Status.CONVERGED ? Status.ITERATION_LIMIT : end.status(), end.diagnosis());
  }

  private Answer solve(ScaledProgram.Form form) {
    Settings settings = run.engine().settings().forSideQuestion(Tolerances.DESCENT);
    try (Engine engine = new Engine(settings, run.engine().job().withForm(program, form))) {
      Run side = engine.start(program, run.clock().deadline(), iteration -> {});
      Termination end = NestedBenders.solve(side, Variant.linear(side));
      run.progress().add(side.progress().effort());
      return new Answer(end, side.bounds());
    }
  }
}
