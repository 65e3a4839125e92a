package org.coppice.benders.method;

import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.random.RandomGenerator;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.RootSolution;
import org.coppice.benders.tuning.StoppingTuning;
import org.coppice.internal.Tolerances;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Simulates the policy now and then. Once it looks close to the lower bound, an exact pass is
 * tried; where none fits, the solve ends with a confidence interval.
 */
public final class StatisticalTest implements Stopping, FinalEvaluation {

  private final Run run;
  private final Root firstStage;
  private final SampledPasses passes;
  private final Bounds bounds;
  private final double gap;
  private final boolean riskNeutral;
  private final double ampleWork;
  private final BoundHistory history = new BoundHistory();
  private final RareEventTraining rareEvents;
  private final RandomGenerator random;
  private long nextTest;

  /** Prepares the test of passes whose exact budget is this many nodes. */
  public StatisticalTest(Run run, Root firstStage, SampledPasses passes, long budget) {
    this.run = run;
    this.firstStage = firstStage;
    this.passes = passes;
    Settings settings = run.engine().settings();
    bounds = run.bounds();
    gap = settings.statisticalGap();
    riskNeutral = run.program().isRiskNeutral();
    long wanted = settings.trialPoints().seeksProof() ? budget : 0;
    ampleWork = StoppingTuning.AMPLE_WORK * wanted;
    nextTest = passes.mayProve() ? (long) (StoppingTuning.EFFORT_BEFORE_PROOF * wanted) : 0;
    rareEvents = new RareEventTraining(passes.paths(), run.progress());
    random = new SplittableRandom(run.seed()).split();
  }

  @Override
  public @Nullable Termination check(PassResult pass, RootSolution root) {
    double effort = (double) work();
    history.record(effort, bounds.lower());
    if (pass.isExact() || !root.isBound() || !passes.mayNeedEstimate()) {
      return null;
    }
    rareEvents.runIfDue(firstStage);

    if (solves() < nextTest
        || run.progress().iterations() < StoppingTuning.TRAINING_PER_TEST
        || (isRising() && effort < ampleWork && !passes.mayProve())) {
      return null;
    }
    long before = solves();
    RootSolution current = firstStage.solveAsPolicy();
    int paths = current.isBound() ? test(current) : 0;
    if (paths > 0 && passes.mayProve()) {
      passes.requestProof();
      return null;
    }
    Termination end = paths == 0 ? null : conclude(current, paths);
    nextTest =
        solves() + Math.min(StoppingTuning.TRAINING_PER_TEST * (solves() - before), solves());
    return end;
  }

  private boolean isRising() {
    return bounds.gapBetween(history.at(work() / 2.0), bounds.lower()) > StoppingTuning.STALL * gap;
  }

  /**
   * Tests the policy on ever more paths, for as long as it may be within the gap.
   *
   * @return 0 if it fails, and else as many paths as the final estimate can afford
   */
  private int test(RootSolution root) {
    double within = gap * (riskNeutral ? StoppingTuning.MARGIN : StoppingTuning.RISK_MARGIN);
    PolicySample sample = newSample(root);
    long training = work();
    for (int paths = StoppingTuning.FIRST_PATHS;
        ;
        paths = Math.min(StoppingTuning.FINAL_PATHS / 2, 2 * paths)) {
      sample.extendTo(paths);
      double affordable =
          Math.max(training / 2.0, StoppingTuning.CHEAP_TEST) / ((work() - training + 1.0) / paths);
      boolean last =
          paths >= StoppingTuning.FINAL_PATHS / 2
              || paths >= Math.max(StoppingTuning.FEWEST_TEST_PATHS, affordable / 2);
      if (isWithin(sample, within)) {
        return (int) Math.min(StoppingTuning.FINAL_PATHS, Math.max(2 * paths, affordable));
      }
      if (last
          || !sample.hasEstimate()
          || bounds.gapBetween(bounds.lower(), sample.mean()) > within) {
        rareEvents.learnFrom(sample, !isRising());
        return 0;
      }
    }
  }

  /** Reports other paths than those tested, so that the decision to stop does not bias them. */
  private @Nullable Termination conclude(RootSolution root, int paths) {
    if (run.engine().settings().proving()) {
      throw new GiveUp("sampling would stop here, and no exact pass fits the budget");
    }
    if (!riskNeutral) {
      return Termination.stalled(
          "The lower bound has all but stopped rising, and sampled paths find little that the cuts"
              + " lack. Under a risk measure that gives no upper bound.");
    }
    run.clock().reserve(false);
    PolicySample sample = simulate(root, paths, paths);
    if (isWithin(sample, gap) || (sample.hasEstimate() && run.clock().getAsBoolean())) {
      return estimated(run.clock().status(), root, sample);
    }
    rareEvents.learnFrom(sample, !isRising());
    return null;
  }

  @Override
  public Termination evaluate(Status limit) {
    if (!run.mayEstimate() || !passes.hasSampled()) {
      return Termination.of(limit);
    }
    try {
      RootSolution root = firstStage.solveAsPolicy();
      int most =
          limit == Status.TIME_LIMIT ? StoppingTuning.MOST_FINAL_PATHS : StoppingTuning.FINAL_PATHS;
      return root.isBound()
          ? estimated(limit, root, simulate(root, StoppingTuning.FINAL_PATHS, most))
          : Termination.of(limit);
    } catch (CancellationException | NodeFailure | GiveUp e) {
      return Termination.of(limit);
    }
  }

  /**
   * Simulates for as long as there is time, and the paths do not cost far more than the training.
   *
   * @param most how many paths there may be, while the interval is a good part of the gap
   */
  private PolicySample simulate(RootSolution root, int paths, int most) {
    PolicySample sample = newSample(root);
    double allowed = work() + Math.max((double) work(), StoppingTuning.CHEAP_SIMULATION);
    try {
      sample.extendTo(Math.min(paths, StoppingTuning.FEWEST_TEST_PATHS));
      while (sample.hasEstimate()
          && work() < allowed
          && sample.size() < (isWide(sample) ? most : paths)) {
        sample.extendTo(Math.min(sample.size() < paths ? paths : most, 2 * sample.size()));
      }
    } catch (CancellationException | NodeFailure e) {
      // The batches that were completed still make an estimate.
    }
    return sample;
  }

  private boolean isWide(PolicySample sample) {
    double upper = interval(sample).upper();
    return !isWithin(sample, gap)
        && upper - sample.mean() > StoppingTuning.STALL * (upper - bounds.lower());
  }

  private PolicySample newSample(RootSolution root) {
    return new PolicySample(passes.paths(), root, run.program().stages().size() - 1, random);
  }

  /** Keeps the estimate if it beats the best plan. */
  private Termination estimated(Status otherwise, RootSolution root, PolicySample sample) {
    if (sample.hasFailed() && !Double.isFinite(bounds.upper())) {
      run.warn("the policy has no feasible decision on some sampled path, so its cost is unknown");
    }
    if (!sample.hasEstimate() || sample.mean() >= bounds.upper()) {
      return Termination.of(
          run.isWithinStatisticalGap(bounds.upper()) ? Status.CONVERGED : otherwise);
    }
    if (sample.size() < StoppingTuning.FEWEST_TEST_PATHS || sample.mayMissRareEvents()) {
      run.warn(
          "the interval rests on "
              + sample.size()
              + " paths, too few to meet every rare outcome, so it may hold less often than it"
              + " says");
    }
    if (run.engine().cuts().hasFeasibilityCuts()) {
      run.warn(
          "some states have no feasible future, and the policy is known to avoid them only on the"
              + " paths that were tried");
    }
    bounds.adopt(root.primal());
    return new Termination(
        isWithin(sample, gap) ? Status.CONVERGED : otherwise, interval(sample), null);
  }

  private boolean isWithin(PolicySample sample, double relativeGap) {
    return sample.hasEstimate()
        && sample.size()
            >= (passes.mayProve() ? StoppingTuning.FIRST_PATHS : StoppingTuning.FEWEST_TEST_PATHS)
        && bounds.gapBetween(bounds.lower(), interval(sample).upper()) <= relativeGap;
  }

  private ConfidenceInterval interval(PolicySample sample) {
    double unseen = riskNeutral ? StoppingTuning.UNSEEN_SHORTFALL * bounds.differenceAt(gap) : 0;
    ConfidenceInterval found = sample.interval(unseen);
    // No policy costs less than the bound, so a mean below it counts as one as far above.
    double miss = Math.max(0, bounds.lower() - found.mean());
    double rounding = bounds.differenceAt(Tolerances.BOUND_OVERLAP);
    return new ConfidenceInterval(
        found.mean(),
        found.lower() - rounding,
        found.upper() + 2 * miss + rounding,
        found.level(),
        found.samples());
  }

  private long work() {
    return run.progress().effort().work();
  }

  private long solves() {
    return run.progress().effort().nodeSolves();
  }
}
