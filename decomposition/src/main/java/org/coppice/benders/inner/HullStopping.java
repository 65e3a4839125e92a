package org.coppice.benders.inner;

import java.util.List;
import java.util.stream.Collectors;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.FinalEvaluation;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Settings;
import org.coppice.benders.method.Stopping;
import org.coppice.benders.method.Termination;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.tuning.HullTuning;
import org.coppice.benders.tuning.Tuning;
import org.coppice.model.Variable;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** Ends a solve by inner approximation whose bounds have not met. */
final class HullStopping implements Stopping, FinalEvaluation {

  private final Run run;
  private final InnerApproximation hulls;
  private final Bounds bounds;
  private final Settings settings;
  private int passes;
  private int lastProgress;
  private double lowerAtProgress = Double.NEGATIVE_INFINITY;
  private double upperAtProgress = Double.POSITIVE_INFINITY;

  /** The lower bound when the work was last doubled, and that work. */
  private double lowerAtMark = Double.NEGATIVE_INFINITY;

  private long mark;

  HullStopping(Run run, InnerApproximation hulls) {
    this.run = run;
    this.hulls = hulls;
    bounds = run.bounds();
    settings = run.engine().settings();
  }

  @Override
  public @Nullable Termination check(PassResult pass, RootSolution root) {
    passes++;
    boolean stalled = hasStalled();
    if (!hulls.forks.isCyclic()) {
      giveUpWithoutBounds(stalled);
    }
    boolean mayEnd = !settings.proving() && run.isWithinStatisticalGap(bounds.upper());
    if (stalled) {
      if (Double.isFinite(bounds.upper()) && hulls.waiting.isEmpty()) {
        return Termination.because(
            Status.NUMERICAL_FAILURE, "rounding errors keep the bounds apart; ask for a wider gap");
      }

      return mayEnd ? Termination.of(Status.CONVERGED) : stalled("Neither bound moves any more.");
    }
    long solves = run.progress().effort().nodeSolves();
    double budget = (double) Math.max(settings.exactBudget(), Tuning.DEFAULT_BUDGET / 20);
    if (mayEnd && solves >= HullTuning.EFFORT_TO_CONVERGE * budget) {
      return Termination.of(Status.CONVERGED);
    }
    return !settings.proving() && isFlat(solves) && solves >= HullTuning.EFFORT_TO_STALL * budget
        ? stalled(
            "The lower bound has all but stopped rising, and the gap is still wider than the"
                + " statistical gap. Both bounds hold, and prove (--prove) would go on.")
        : null;
  }

  /** Other passes can take a finite program over. */
  private void giveUpWithoutBounds(boolean stalled) {
    boolean due = passes >= HullTuning.PASSES_TO_BOUND;
    if (due && !Double.isFinite(bounds.lower())) {
      throw new GiveUp("the hulls' passes found no lower bound");
    }
    if ((stalled || (due && !settings.proving())) && !Double.isFinite(bounds.upper())) {
      throw new GiveUp("the hulls gave no upper bound");
    }
  }

  private boolean hasStalled() {
    double step = 1e-3 * bounds.allowance();
    if (bounds.lower() > lowerAtProgress + step || bounds.upper() < upperAtProgress - step) {
      lowerAtProgress = bounds.lower();
      upperAtProgress = bounds.upper();
      lastProgress = passes;
    }
    return passes > 2 * lastProgress + HullTuning.IDLE_HULL_PASSES;
  }

  /** Returns whether the work has just doubled, and has hardly moved the lower bound. */
  private boolean isFlat(long solves) {
    if (solves < 2 * mark) {
      return false;
    }
    boolean flat = bounds.gapBetween(lowerAtMark, bounds.lower()) < settings.statisticalGap() / 2;
    lowerAtMark = bounds.lower();
    mark = solves;
    return flat;
  }

  private Termination stalled(String reason) {
    return Double.isFinite(bounds.upper())
        ? Termination.stalled(reason)
        : evaluate(Status.ITERATION_LIMIT);
  }

  /** Without an upper bound, says what would give one. */
  @Override
  public Termination evaluate(Status limit) {
    if (Double.isFinite(bounds.upper()) || passes == 0) {
      return Termination.of(limit);
    }
    List<Variable> open = hulls.first.openVariables();
    String names =
        open.stream().map(Variable::name).distinct().limit(10).collect(Collectors.joining(", "));
    return Termination.because(
        limit,
        "no policy was proved feasible at every state that it can reach; "
            + (open.isEmpty()
                ? "give the rows that hold the state a penalised slack, or bound the state more"
                    + " tightly"
                : "give these state variables finite bounds, or their rows a penalised slack: "
                    + names));
  }
}
