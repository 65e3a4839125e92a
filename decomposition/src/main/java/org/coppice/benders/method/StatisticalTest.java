package org.coppice.benders.method;

import java.util.concurrent.CancellationException;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.PolicySimulation;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.pass.Subproblems;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Simulates the policy now and then. Once it looks close to the lower bound, an exact pass is
 * tried; where none fits, the solve ends with a confidence interval.
 */
final class StatisticalTest implements Stopping, FinalEvaluation {
  /** This share of the exact budget goes into training before a solve settles for an estimate. */
  private static final double LEAST_EFFORT = 0.1;

  /** The work for each unit of that budget after which it settles though the bound still rises. */
  private static final double AMPLE_EFFORT = 3000;

  /** The bound has stalled if half of the work has raised it by less than this share of the gap. */
  private static final double STALL = 0.03;

  /** Training gets this many times the work of the last test, before the next one. */
  private static final int TRAINING_PER_TEST = 10;

  /** A test must pass with room to spare, so that the reported paths seldom overturn it. */
  private static final double MARGIN = 0.9;

  /** Under risk, nothing confirms the estimate afterwards, so it must be this much smaller. */
  private static final double RISK_MARGIN = 0.1;

  private static final int FIRST_PATHS = 8;
  private static final int FEWEST_PATHS = 64;
  private static final int TEST_PATHS = 1000;
  private static final int FINAL_PATHS = 2000;

  /** A simulation of this much work, some seconds, is affordable however short the training was. */
  private static final long CHEAP_WORK = 5_000_000_000L;

  private final Run run;
  private final MultistagePasses passes;
  private final Subproblems subproblems;
  private final Bounds bounds;
  private final double gap;
  private final boolean riskNeutral;
  private final double ampleWork;
  private final BoundHistory history = new BoundHistory();
  private long nextTest;

  StatisticalTest(Run run, MultistagePasses passes) {
    this.run = run;
    this.passes = passes;
    Settings settings = run.engine().settings();
    subproblems = run.engine().subproblems();
    bounds = run.bounds();
    gap = settings.statisticalGap();
    riskNeutral = run.program().isRiskNeutral();
    ampleWork = settings.trialPoints().seeksProof() ? AMPLE_EFFORT * settings.exactBudget() : 0;
    nextTest =
        settings.trialPoints().seeksProof() ? (long) (LEAST_EFFORT * settings.exactBudget()) : 0;
  }

  @Override
  public @Nullable Termination check(PassResult pass, RootSolution root) {
    long before = solves();
    double effort = (double) work();
    history.record(effort, bounds.lower());
    if (pass.isExact()
        || !root.isBound()
        || !passes.mayNeedEstimate()
        || before < nextTest
        || run.progress().iterations() < TRAINING_PER_TEST) {
      return null;
    }
    boolean rising = bounds.gapBetween(history.at(effort / 2), bounds.lower()) > STALL * gap;
    if (rising && effort < ampleWork && !passes.mayProve()) {
      return null;
    }
    int paths = affordablePaths(root, gap * (riskNeutral ? MARGIN : RISK_MARGIN));
    if (paths > 0 && passes.mayProve()) {
      passes.requestProof();
      return null;
    }
    Termination end = paths == 0 ? null : conclude(root, paths);
    nextTest = solves() + Math.min(TRAINING_PER_TEST * (solves() - before), solves());
    return end;
  }

  /** Reports other paths than those tested, so that the decision to stop does not bias them. */
  private @Nullable Termination conclude(RootSolution root, int paths) {
    if (!riskNeutral) {
      return Termination.of(Status.CONVERGED);
    }
    run.clock().reserve(false);
    double[] costs = simulate(root, paths);
    if (isWithin(costs, gap) || (costs.length > 0 && run.clock().getAsBoolean())) {
      return estimated(run.clock().status(), root, costs);
    }
    return null;
  }

  /**
   * Tests the policy on ever more paths, for as long as it may be within a gap.
   *
   * @return 0 if it fails, and else as many paths as the final estimate can afford
   */
  private int affordablePaths(RootSolution root, double within) {
    PolicySimulation test = new PolicySimulation(subproblems, root);
    long training = solves();
    for (int paths = FIRST_PATHS; ; paths = Math.min(TEST_PATHS, 2 * paths)) {
      test.simulate(paths);
      double[] costs = test.costs();
      if (costs.length == 0 || bounds.gapBetween(bounds.lower(), interval(costs).mean()) > within) {
        return 0;
      }
      double affordable = training / 2.0 / ((double) (solves() - training) / paths);
      if (passes.mayProve() && isWithin(costs, within)) {
        return paths;
      }
      if (paths >= TEST_PATHS || paths >= Math.max(FEWEST_PATHS, affordable / 2)) {
        return isWithin(costs, within)
            ? (int) Math.min(FINAL_PATHS, Math.max(2 * paths, affordable))
            : 0;
      }
    }
  }

  @Override
  public Termination evaluate(Status limit) {
    if (!riskNeutral || !passes.hasSampled()) {
      return Termination.of(limit);
    }
    try {
      RootSolution root = NestedBenders.solveMaster(run);
      return estimated(limit, root, root.isBound() ? simulate(root, FINAL_PATHS) : new double[0]);
    } catch (CancellationException | NodeFailure e) {
      return Termination.of(limit);
    }
  }

  /**
   * Simulates for as long as there is time, and the paths do not cost far more than the training.
   */
  private double[] simulate(RootSolution root, int paths) {
    PolicySimulation simulation = new PolicySimulation(subproblems, root);
    long allowed = work() + Math.max(work(), CHEAP_WORK);
    try {
      for (int done = 0; done < paths && (done < FEWEST_PATHS || work() < allowed); ) {
        done = Math.min(paths, Math.max(FEWEST_PATHS, 2 * done));
        simulation.simulate(done);
      }
    } catch (CancellationException | NodeFailure e) {
      // The batches that were completed still make an estimate.
    }
    return simulation.costs();
  }

  /** Keeps the paths if they beat the best plan. */
  private Termination estimated(Status otherwise, RootSolution root, double[] costs) {
    Status status = isWithin(costs, gap) ? Status.CONVERGED : otherwise;
    if (costs.length < 2 || interval(costs).mean() >= bounds.upper()) {
      return Termination.of(status);
    }
    bounds.adopt(root.primal());
    return new Termination(status, costs, null);
  }

  private boolean isWithin(double[] costs, double relativeGap) {
    return costs.length >= 2
        && bounds.gapBetween(bounds.lower(), interval(costs).upper()) <= relativeGap;
  }

  private static ConfidenceInterval interval(double[] costs) {
    return ConfidenceInterval.ofMean(costs, Termination.CONFIDENCE);
  }

  private long work() {
    return run.progress().effort().work();
  }

  private long solves() {
    return run.progress().effort().nodeSolves();
  }
}
