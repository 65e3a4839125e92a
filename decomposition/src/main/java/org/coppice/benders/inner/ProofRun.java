package org.coppice.benders.inner;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.FutureBounds;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Settings;
import org.coppice.benders.method.Termination;
import org.coppice.benders.node.Effort;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.Plan;
import org.coppice.benders.pass.RootSolution;
import org.coppice.internal.Rounding;
import org.coppice.model.Variable;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** One solve by inner approximations: passes until the bounds meet, and the other ways to end. */
final class ProofRun {
  /** A finite program without a lower bound after this many passes may well be unbounded. */
  private static final int PASSES_TO_BOUND = 30;

  /** The solve has stalled after this many passes, and as many as before them, without progress. */
  private static final int IDLE_PASSES = 300;

  /** Unless a proof is insisted on: the shares of the exact budget after which less will do. */
  private static final double LEAST_EFFORT = 0.25;

  private static final double AMPLE_EFFORT = 2;

  private final Run run;
  private final Prover prover;
  private final boolean insisted;
  private final Bounds bounds;
  private final Settings settings;
  private final boolean cyclic;
  private final long firstWork;
  private long countedSolves;
  private long countedWork;
  private double upper = Double.POSITIVE_INFINITY;
  private int passes;
  private int lastProgress;
  private double lowerAtProgress = Double.NEGATIVE_INFINITY;
  private double upperAtProgress = Double.POSITIVE_INFINITY;

  /** The lower bound when the work was last doubled, and that work. */
  private double lowerAtMark = Double.NEGATIVE_INFINITY;

  private long mark;

  ProofRun(Run run, Prover prover, boolean insisted) {
    this.run = run;
    this.prover = prover;
    this.insisted = insisted;
    bounds = run.bounds();
    settings = run.engine().settings();
    cyclic = run.program().cycle().isPresent();
    firstWork = prover.survey.work;
    countedWork = firstWork;
    countedSolves = prover.survey.lpSolves;
  }

  boolean attainsUpperBound() {
    return Double.isFinite(upper) && upper <= bounds.upper();
  }

  /** Returns how the solve ends, or null if the passes over a finite tree are to take over. */
  @Nullable Termination solve(@Nullable InnerPolicy stored) {
    try {
      run.clock().reserve(false);
      if (!cyclic) {
        FutureBounds.add(run);
      }
      prover.begin(run.program().root().outcome(0), stored);
      return iterate();
    } catch (CancellationException e) {
      return Termination.of(run.clock().status());
    } catch (NodeFailure e) {
      return cyclic
          ? end(Status.NUMERICAL_FAILURE, "the first stage's LP could not be solved")
          : null;
    } finally {
      count();
    }
  }

  private @Nullable Termination iterate() {
    RootSolution root = solveFirstStage();
    while (root.isFeasible()) {
      boolean unaffordable = !insisted && !Double.isFinite(upper) && passes >= PASSES_TO_BOUND;
      if (!cyclic
          && (unaffordable || (passes >= PASSES_TO_BOUND && !Double.isFinite(bounds.lower())))) {
        return null;
      }
      prover.pass(root.state(), bounds.allowance(), upper - bounds.lower());
      passes++;
      root = solveFirstStage();
      count();
      run.progress().report(false, Double.NaN);
      Termination end = root.isFeasible() ? check() : null;
      if (end != null) {
        return end;
      }
    }
    return cyclic
        ? end(
            Status.INFEASIBLE,
            "whatever is decided first, some path round the cycle reaches a node whose rows cannot"
                + " hold")
        : null;
  }

  private RootSolution solveFirstStage() {
    RootSolution root = run.engine().master().solve(null);
    bounds.raiseLower(root);
    run.engine().precision().aimAt(0.1 * bounds.allowance());
    Prover.Opening opening = prover.open();
    if (opening != null) {
      double value = opening.value();
      upper =
          Math.min(upper, value + Rounding.wideMargin(Math.abs(value) + Math.abs(opening.cost())));
      bounds.offerUpper(upper, opening.primal(), Plan.NONE);
    }
    return root;
  }

  private @Nullable Termination check() {
    if (bounds.contradict()) {
      return end(
          Status.NUMERICAL_FAILURE, "rounding errors lifted the lower bound over the upper one");
    }
    if (bounds.haveMet()) {
      return Termination.of(Status.OPTIMAL);
    }
    Status limit = run.progress().limitReached();
    if (limit != null) {
      return ended(limit);
    }
    if (hasStalled()) {
      return Double.isFinite(upper) && !prover.hasUncoveredStates()
          ? end(
              Status.NUMERICAL_FAILURE,
              "rounding errors keep the bounds apart; ask for a wider gap")
          : ended(insisted ? Status.ITERATION_LIMIT : Status.CONVERGED);
    }
    return !insisted && isGoodEnough() ? ended(Status.CONVERGED) : null;
  }

  private boolean hasStalled() {
    double step = 1e-3 * bounds.allowance();
    if (bounds.lower() > lowerAtProgress + step || upper < upperAtProgress - step) {
      lowerAtProgress = bounds.lower();
      upperAtProgress = upper;
      lastProgress = passes;
    }
    return passes > 2 * lastProgress + IDLE_PASSES;
  }

  /** Settles for the statistical gap, or for a lower bound that doubled work has hardly moved. */
  private boolean isGoodEnough() {
    long work = prover.survey.work - firstWork;
    double gap = settings.statisticalGap();
    double budget = (double) Math.max(settings.exactBudget(), Settings.DEFAULT_BUDGET / 20);
    boolean flat = false;
    if (work >= 2 * mark) {
      flat = bounds.gapBetween(lowerAtMark, bounds.lower()) < gap / 2;
      lowerAtMark = bounds.lower();
      mark = work;
    }
    return (work >= LEAST_EFFORT * budget
            && bounds.gapBetween(bounds.lower(), bounds.upper()) <= gap)
        || (work >= AMPLE_EFFORT * budget && flat);
  }

  /** Without an upper bound, says what would give one. */
  private Termination ended(Status status) {
    if (Double.isFinite(bounds.upper())) {
      return Termination.of(status);
    }
    List<Variable> open = prover.start.openVariables();
    String names =
        open.stream().map(Variable::name).distinct().limit(10).collect(Collectors.joining(", "));
    return end(
        status,
        "no policy was proved feasible at every state that it can reach; "
            + (open.isEmpty()
                ? "give the rows that hold the state a penalised slack, or bound the state more"
                    + " tightly"
                : "give these state variables finite bounds, or their rows a penalised slack: "
                    + names));
  }

  private static Termination end(Status status, String message) {
    return Termination.of(status, new Diagnosis(message, 0, List.of(), List.of(), null));
  }

  private void count() {
    run.progress()
        .add(
            new Effort(
                prover.survey.lpSolves - countedSolves, prover.survey.work - countedWork, 0));
    countedSolves = prover.survey.lpSolves;
    countedWork = prover.survey.work;
  }
}
