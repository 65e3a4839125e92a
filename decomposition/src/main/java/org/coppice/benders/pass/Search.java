package org.coppice.benders.pass;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Neighbourhood;
import org.coppice.benders.strategy.Iteration;
import org.coppice.benders.strategy.IterationListener;
import org.coppice.benders.strategy.Technique;
import org.coppice.internal.Deadline;
import org.coppice.internal.Rounding;
import org.coppice.internal.ScaledProgram;
import org.coppice.lp.LpStatus;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Diagnosis;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** One solve: passes until the bounds meet, sampling has converged, or a limit is reached. */
final class Search {
  /** The share of a time limit after which training gives way to the final simulation. */
  private static final double TRAINING_SHARE = 0.85;

  private static final int TEST_PATHS = 1000;
  private static final int FINAL_PATHS = 2000;

  private final Workspace work;
  private final Root root;
  private final StochasticProgram program;
  private final Deadline deadline;
  private final IterationListener listener;
  private final Bounds bounds;
  private final Schedule schedule;
  private final Unboundedness unboundedness;
  private final @Nullable Stabilizer stabilizer;
  private final @Nullable Batches batches;
  private final long solvesBefore;
  private final long reusedBefore;
  private int iterations;
  private double[] pathCosts = {};
  private @Nullable Diagnosis diagnosis;

  /** The share of the gap's allowance that skipped cuts and plans may use up. */
  private double leniency = 0.25;

  private volatile double timeShare = 1;

  Search(Engine engine, StochasticProgram program, Deadline deadline, IterationListener listener) {
    work = engine.work;
    root = engine.root;
    this.program = program;
    this.deadline = deadline;
    this.listener = listener;
    boolean original = work.job.scaled().form() == ScaledProgram.Form.ORIGINAL;
    bounds =
        new Bounds(
            original ? work.job.scaled().scaling().cost() : 1, work.settings.options().gap());
    schedule = new Schedule(work.settings, program, work.job.layout());
    unboundedness = new Unboundedness(work, program, deadline);
    boolean cheapRoot = root.isTwoStage() && !program.stage(0).hasIntegers();
    stabilizer = cheapRoot && work.job.uses(Technique.STABILIZATION) ? new Stabilizer() : null;
    batches = cheapRoot && work.job.uses(Technique.BATCHING) ? new Batches(work) : null;
    solvesBefore = lpSolves();
    reusedBefore = work.dispatcher.reusedBases;
  }

  boolean mustStop() {
    return deadline.getAsBoolean() || deadline.share() >= timeShare;
  }

  Verdict run() {
    Status status;
    try {
      status = train();
    } catch (CancellationException e) {
      status =
          deadline.share() >= timeShare && !deadline.getAsBoolean()
              ? Status.TIME_LIMIT
              : deadline.status();
    } catch (NodeFailure e) {
      status = fail("an LP could not be solved", e.visit);
    }
    timeShare = 1;
    if ((status == Status.TIME_LIMIT || status == Status.ITERATION_LIMIT)
        && schedule.hasSampled()) {
      simulateFinalPolicy();
    }
    return new Verdict(
        status,
        bounds,
        pathCosts,
        diagnosis,
        iterations,
        lpSolves() - solvesBefore,
        work.dispatcher.reusedBases - reusedBefore);
  }

  private Status train() {
    work.accuracy = unboundedness.accuracy(0);
    Visit proposal = solveRoot();
    while (proposal.result().isFeasible()) {
      int width = schedule.width(work.dispatcher.work);
      Visit trial = stabilize(proposal);
      Pass pass = runPass(trial, width, false);
      double estimate = pass.hasEstimate() ? trial.result().value() + pass.shortfall : Double.NaN;
      schedule.record(pass, width, bounds.gapBetween(trial.result().value(), estimate));
      timeShare = schedule.hasSampled() && program.isRiskNeutral() ? TRAINING_SHARE : 1;
      boolean stalled = pass.newCuts == 0 && trial == proposal;
      proposal = solveRoot();
      Iteration iteration = report(pass, estimate);
      Status status =
          proposal.result().isFeasible() ? judge(pass, stalled, proposal, iteration) : null;
      if (status != null) {
        return status;
      }
    }
    diagnosis = new Conflicts(work, program).trace(root);
    return diagnosis != null
        ? Status.INFEASIBLE
        : fail("rounding errors made a feasibility cut invalid", proposal);
  }

  /** Solves the root freely, which gives the lower bound. */
  private Visit solveRoot() {
    Visit visit = root.solve(null);
    if (visit.result().status() == LpStatus.FAILED) {
      throw new NodeFailure(visit);
    }
    if (visit.result().isFeasible()) {
      bounds.rootDuals = root.lp.point.duals.clone();
      bounds.rootPrimal =
          Double.isFinite(bounds.upper) ? bounds.rootPrimal : root.lp.point.primal.clone();
    }
    if (visit.result().isBound()) {
      bounds.lower =
          Math.max(
              bounds.lower,
              visit.result().value()
                  - root.lp.integerSlack()
                  - Rounding.wideMargin(visit.result().size()));
    }
    work.planTolerance = leniency * bounds.allowance();
    work.accuracy = unboundedness.accuracy(work.planTolerance / program.stages().size());
    return visit;
  }

  private Visit stabilize(Visit proposal) {
    Evaluation.Exit[] exits = proposal.result().exits();
    Neighbourhood limits =
        stabilizer == null || exits.length == 0 || !proposal.result().isBound()
            ? null
            : stabilizer.limits(exits[0].state());
    if (limits == null) {
      return proposal;
    }
    Visit near = root.solve(limits);
    return near.result().isFeasible() ? near : solveRoot();
  }

  /** Runs a pass from the root's last solve, and keeps its plan if that is the best so far. */
  private Pass runPass(Visit trial, int width, boolean closing) {
    if (batches != null) {
      double lead = trial.result().value() - bounds.lower;
      batches.stopAt(
          trial.result().isBound() && !closing
              ? Math.max(0, bounds.allowance() - lead)
              : Double.POSITIVE_INFINITY);
    }
    Pass pass =
        new Pass(
            work,
            width,
            schedule.isThrifty() && trial.result().isBound() && !root.isTwoStage(),
            batches);
    pass.run(trial);
    iterations += closing ? 0 : 1;
    if (stabilizer != null && trial.result().exits().length > 0) {
      stabilizer.record(trial.result().exits()[0].state(), pass);
    }
    if (pass.planCost < bounds.upper) {
      bounds.upper = pass.planCost;
      bounds.plans = pass.plans;
      bounds.rootPrimal = root.lp.point.primal.clone();
    }
    return pass;
  }

  /** Returns how the solve ends, or null if it goes on. */
  private @Nullable Status judge(Pass pass, boolean stalled, Visit proposal, Iteration iteration) {
    if (bounds.contradict()) {
      return fail("rounding errors made a cut invalid", proposal);
    }
    if (bounds.haveMet()) {
      return Status.OPTIMAL;
    }
    if (pass.boxed) {
      Verdict unbounded = unboundedness.review(stalled, pass.boxedLeaf);
      if (unbounded != null) {
        diagnosis = unbounded.diagnosis();
        return unbounded.status();
      }
    } else if (stalled && pass.exact) {
      leniency /= 100;
      if (leniency < 1e-7) {
        return fail("rounding errors keep the bounds apart", proposal);
      }
    }
    if (!pass.exact
        && !root.isTwoStage()
        && schedule.isTestDue(work.dispatcher.work)
        && proposal.result().isBound()
        && passesTest(proposal)) {
      return Status.CONVERGED;
    }
    if (mustStop()) {
      throw new CancellationException();
    }
    boolean limited =
        iterations >= work.settings.iterationLimit()
            || work.settings.stoppingRule().shouldStop(iteration);
    return limited ? Status.ITERATION_LIMIT : null;
  }

  /** Tests on one sample and reports another, so that stopping does not bias the interval. */
  private boolean passesTest(Visit proposal) {
    schedule.postponeTest(work.dispatcher.work);
    if (!program.isRiskNeutral()) {
      return true;
    }
    PathEstimator test = new PathEstimator(work, proposal);
    test.simulate(TEST_PATHS);
    if (test.costs().length == 0
        || bounds.gapBetween(
                bounds.lower, ConfidenceInterval.ofMean(test.costs(), Verdict.CONFIDENCE).upper())
            > work.settings.statisticalGap()) {
      return false;
    }
    timeShare = 1;
    simulateFinalPolicy();
    return pathCosts.length > 0;
  }

  /** Simulates for as long as there is time, and keeps the paths if they beat the best plan. */
  private void simulateFinalPolicy() {
    if (!program.isRiskNeutral()) {
      return;
    }
    PathEstimator estimator = null;
    try {
      Visit start = solveRoot();
      if (start.result().isBound() && root.isTwoStage()) {
        runPass(start, 1, true);
      } else if (start.result().isBound()) {
        estimator = new PathEstimator(work, start);
        estimator.simulate(FINAL_PATHS);
      }
    } catch (CancellationException | NodeFailure e) {
      // The batches that were completed still make an estimate.
    }
    double[] costs = estimator == null ? new double[0] : estimator.costs();
    if (costs.length > 0 && Arrays.stream(costs).average().orElseThrow() < bounds.upper) {
      pathCosts = costs;
      bounds.rootPrimal = root.lp.point.primal.clone();
    }
  }

  private Iteration report(Pass pass, double estimate) {
    double unit = work.job.scaled().scaling().cost();
    double proved = Math.min(bounds.lower, bounds.upper) / unit + 0.0;
    double attained = bounds.upper / unit + 0.0;
    Iteration iteration =
        new Progress(
            iterations,
            Math.min(proved, attained),
            Math.max(proved, attained),
            pass.exact,
            (pass.exact ? pass.planCost : Double.isFinite(estimate) ? estimate : Double.NaN) / unit,
            work.cuts.version(),
            lpSolves() - solvesBefore,
            deadline.elapsed());
    listener.onIteration(iteration);
    return iteration;
  }

  private Status fail(String what, Visit visit) {
    diagnosis = new Conflicts(work, program).explainFailure(what, visit);
    return Status.NUMERICAL_FAILURE;
  }

  private long lpSolves() {
    return work.dispatcher.lpSolves + root.lp.solves();
  }
}
