package org.coppice.benders.method;

import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.random.RandomGenerator;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.RootSolution;
import org.coppice.internal.Tolerances;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Simulates the policy now and then. Once it looks close to the lower bound, an exact pass is
 * tried; where none fits, the solve ends with a confidence interval.
 */
public final class StatisticalTest implements Stopping, FinalEvaluation {
  /** This share of the exact budget goes into training before an exact pass is tried. */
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

  /** A path of a kind that was not drawn is taken to fall short by this many statistical gaps. */
  private static final double UNSEEN_SHORTFALL = 5;

  private static final int FIRST_PATHS = 8;
  private static final int FEWEST_PATHS = 64;
  private static final int TEST_PATHS = 1000;
  private static final int FINAL_PATHS = 2000;

  /** What is left of a time limit may go into this many, while they still narrow the gap. */
  private static final int MOST_PATHS = 20_000;

  /** A simulation of this much work, some seconds, is affordable however short the training was. */
  private static final long CHEAP_WORK = 5_000_000_000L;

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
    ampleWork = AMPLE_EFFORT * wanted;
    nextTest = passes.mayProve() ? (long) (LEAST_EFFORT * wanted) : 0;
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
    rareEvents.runIfDue(root);
    boolean rising = bounds.gapBetween(history.at(effort / 2), bounds.lower()) > STALL * gap;
    if (solves() < nextTest
        || run.progress().iterations() < TRAINING_PER_TEST
        || (rising && effort < ampleWork && !passes.mayProve())) {
      return null;
    }
    long before = solves();
    // Cuts along rare paths may have moved the first stage.
    RootSolution current = work() > effort ? firstStage.solve() : root;
    int paths = current.isBound() ? test(current) : 0;
    if (paths > 0 && passes.mayProve()) {
      passes.requestProof();
      return null;
    }
    Termination end = paths == 0 ? null : conclude(current, paths);
    nextTest = solves() + Math.min(TRAINING_PER_TEST * (solves() - before), solves());
    return end;
  }

  /**
   * Tests the policy on ever more paths, for as long as it may be within the gap.
   *
   * @return 0 if it fails, and else as many paths as the final estimate can afford
   */
  private int test(RootSolution root) {
    double within = gap * (riskNeutral ? MARGIN : RISK_MARGIN);
    PolicySample sample = newSample(root);
    long training = solves();
    for (int paths = FIRST_PATHS; ; paths = Math.min(TEST_PATHS, 2 * paths)) {
      sample.extendTo(paths);
      double affordable = training / 2.0 / ((double) (solves() - training) / paths);
      boolean last = paths >= TEST_PATHS || paths >= Math.max(FEWEST_PATHS, affordable / 2);
      if ((last || passes.mayProve()) && isWithin(sample, within)) {
        return (int) Math.min(FINAL_PATHS, Math.max(2 * paths, affordable));
      }
      if (last
          || !sample.hasEstimate()
          || bounds.gapBetween(bounds.lower(), sample.mean()) > within) {
        rareEvents.learnFrom(sample);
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
    rareEvents.learnFrom(sample);
    return null;
  }

  @Override
  public Termination evaluate(Status limit) {
    if (!run.mayEstimate() || !passes.hasSampled()) {
      return Termination.of(limit);
    }
    try {
      RootSolution root = firstStage.solve();
      int most = limit == Status.TIME_LIMIT ? MOST_PATHS : FINAL_PATHS;
      return root.isBound()
          ? estimated(limit, root, simulate(root, FINAL_PATHS, most))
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
    long allowed = work() + Math.max(work(), CHEAP_WORK);
    try {
      sample.extendTo(Math.min(paths, FEWEST_PATHS));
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
    return !isWithin(sample, gap) && upper - sample.mean() > STALL * (upper - bounds.lower());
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
    if (sample.size() < FEWEST_PATHS || sample.mayMissRareEvents()) {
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

  /** A mean below the lower bound is luck or rounding, and counts against the gap as one above. */
  private boolean isWithin(PolicySample sample, double relativeGap) {
    return sample.hasEstimate()
        && sample.size() >= (passes.mayProve() ? FIRST_PATHS : FEWEST_PATHS)
        && bounds.gapBetween(
                bounds.lower(),
                interval(sample).upper() + 2 * Math.max(0, bounds.lower() - sample.mean()))
            <= relativeGap;
  }

  private ConfidenceInterval interval(PolicySample sample) {
    double unseen = riskNeutral ? UNSEEN_SHORTFALL * bounds.differenceAt(gap) : 0;
    ConfidenceInterval found = sample.interval(unseen);
    // An interval is never narrower than rounding, and no policy costs less than the bound.
    double rounding = bounds.differenceAt(Tolerances.BOUND_OVERLAP);
    return new ConfidenceInterval(
        found.mean(),
        found.lower() - rounding,
        Math.max(found.upper(), bounds.lower()) + rounding,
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
