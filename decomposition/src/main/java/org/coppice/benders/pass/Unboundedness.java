package org.coppice.benders.pass;

import org.coppice.benders.node.Accuracy;
import org.coppice.benders.strategy.Sequencing;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.internal.Deadline;
import org.coppice.internal.ScaledProgram;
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
final class Unboundedness {
  private static final int PATIENCE = 20;
  private static final double GROWTH = 32;

  /** Once the box is this large, loose bounds are taken to be meant. */
  private static final double LAST_HOPE = 0x1p28;

  private static final double DESCENT_TOLERANCE = 1e-7;

  private final Workspace work;
  private final StochasticProgram program;
  private final Deadline deadline;
  private double reach = Accuracy.FULL.reach();
  private int boxedPasses;
  private boolean knownBounded;

  Unboundedness(Workspace work, StochasticProgram program, Deadline deadline) {
    this.work = work;
    this.program = program;
    this.deadline = deadline;
    knownBounded = work.job.scaled().form() != ScaledProgram.Form.ORIGINAL;
  }

  /** Returns what to ask of the next solves. */
  Accuracy accuracy(double cutTolerance) {
    return new Accuracy(cutTolerance, reach, reach < LAST_HOPE);
  }

  /** Takes note of a pass that needed the box. Returns how the solve ends, or null to go on. */
  @Nullable Verdict review(boolean stalled, boolean boxedLeaf) {
    if (boxedLeaf && program.isRiskNeutral() && !knownBounded) {
      return unboundedIfFeasible();
    }
    // A pass may bound only one more stage.
    if (++boxedPasses % (PATIENCE + 2 * program.stages().size()) != 0 && !stalled) {
      return null;
    }
    if (!knownBounded) {
      Verdict recession = solve(ScaledProgram.Form.RECESSION);
      if (recession.bounds().upper < -DESCENT_TOLERANCE) {
        return unboundedIfFeasible();
      }
      if (recession.status() != Status.OPTIMAL && recession.bounds().lower < -DESCENT_TOLERANCE) {
        return inconclusive(recession);
      }
      knownBounded = true;
    }
    reach *= GROWTH;
    return null;
  }

  private Verdict unboundedIfFeasible() {
    Verdict feasibility = solve(ScaledProgram.Form.FEASIBILITY);
    return feasibility.status() == Status.OPTIMAL
        ? feasibility.withStatus(Status.UNBOUNDED)
        : inconclusive(feasibility);
  }

  /** Sampling can prove neither a ray nor feasibility. */
  private static Verdict inconclusive(Verdict verdict) {
    return verdict.status() == Status.CONVERGED
        ? verdict.withStatus(Status.ITERATION_LIMIT)
        : verdict;
  }

  private Verdict solve(ScaledProgram.Form form) {
    Settings settings =
        new Settings(
            work.settings.options().withGap(DESCENT_TOLERANCE),
            Sequencing.fastForwardFastBack(),
            TrialPoints.automatic(),
            iteration -> false,
            Integer.MAX_VALUE,
            work.settings.statisticalGap(),
            Math.max(work.settings.exactBudget(), Settings.DEFAULT_BUDGET));
    try (Engine engine = new Engine(settings, work.job.withForm(program, form))) {
      Verdict verdict = engine.solve(program, deadline, iteration -> {});
      work.dispatcher.lpSolves += verdict.lpSolves();
      return verdict;
    }
  }
}
