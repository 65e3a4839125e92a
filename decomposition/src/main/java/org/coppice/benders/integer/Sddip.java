package org.coppice.benders.integer;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.coppice.benders.integer.space.Domain;
import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.integer.tree.SearchFailure;
import org.coppice.benders.integer.tree.TreeSearch;
import org.coppice.benders.integer.work.Site;
import org.coppice.benders.integer.work.Trial;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Stochastic dual dynamic integer programming (Zou, Ahmed and Sun, 2019): passes that send integer
 * decisions forward and cuts back. They follow sampled paths until the policy looks good, and then
 * every state if that fits, which proves an upper bound.
 */
final class Sddip {
  private static final int FIRST_PATHS = 4;
  private static final int MOST_PATHS = 64;
  private static final int TEST_PATHS = 1000;
  private static final int FINAL_PATHS = 2000;

  /** How much more of the exact budget an integer node takes than a linear one. */
  private static final int WEIGHT_OF_A_NODE = 10;

  /** Passes are exact from the start, if such a pass has no more nodes than this. */
  private static final int SMALL_PASS = 5000;

  private final Run run;
  private final Bounds bounds;
  private final Knowledge knowledge;
  private final Refiner refiner;
  private final ForwardPasses forward;
  private final NodeModel root;
  private final TreeSearch search;
  private final boolean proving;
  private final long budget;
  private int paths = FIRST_PATHS;

  /** The size of the next exact pass to try; 0 for none. */
  private long exactSize;

  private long nextTest;
  private boolean hasSampled;

  Sddip(Run run, Knowledge knowledge, Refiner refiner, NodeModel root, boolean proving) {
    this.proving = proving;
    this.run = run;
    this.knowledge = knowledge;
    this.refiner = refiner;
    this.root = root;
    bounds = run.bounds();
    forward = new ForwardPasses(run, refiner);
    search = new TreeSearch(root);
    budget = run.engine().settings().exactBudget() / WEIGHT_OF_A_NODE;
    exactSize = Math.min(budget, SMALL_PASS);
  }

  /**
   * Runs passes until the bounds meet, sampling has converged, or nothing more is learnt.
   *
   * @param watch runs after each pass, and may give up by throwing
   * @return null if the first stage has no point left
   */
  @Nullable Termination solve(Runnable watch) {
    Candidate first = solveRoot();
    for (int pass = 1; first != null; pass++) {
      ForwardPasses.Pass exact = exactSize > 0 ? forward.exact(first, exactSize) : null;
      ForwardPasses.Pass done = exact != null ? exact : forward.sampled(first, paths);
      exactSize = exact != null ? exactSize : 0;
      hasSampled |= exact == null;
      run.clock().reserve(exact == null && canEstimate());
      boolean learnt = bounds.haveMet() || backward(done.levels(), negligibleGap());
      first = bounds.haveMet() ? first : solveRoot();
      run.progress().report(exact != null, done.estimate());
      if (first == null) {
        break;
      }
      if (bounds.haveMet()) {
        return Termination.of(Status.OPTIMAL);
      }
      if (exact != null && !learnt) {
        throw new SearchFailure("the cuts cannot close the gap");
      }
      paths = Math.min(MOST_PATHS, !learnt || pass % 4 == 0 ? 2 * paths : paths);
      Termination end = exact == null ? judge(first, done.estimate(), learnt) : null;
      if (end != null) {
        return end;
      }
      Stopped.check(run);
      watch.run();
    }
    return null;
  }

  /** Ends a solve that was cut short, with an estimate of its policy if it has been sampling. */
  Termination conclude(Status status) {
    run.clock().reserve(false);
    if (!hasSampled || !canEstimate() || status == Status.INTERRUPTED) {
      return Termination.of(status);
    }
    try {
      Candidate first = solveRoot();
      return first == null ? Termination.of(status) : estimate(first, status);
    } catch (CancellationException | SearchFailure e) {
      return Termination.of(status);
    }
  }

  /** Once a sample looks good, tries for a proof, and failing that for an estimate. */
  private @Nullable Termination judge(Candidate first, double estimate, boolean learnt) {
    double wanted = run.engine().settings().statisticalGap();
    boolean neutral = run.program().isRiskNeutral();
    boolean close = bounds.gapBetween(bounds.lower(), estimate) <= (neutral ? wanted : wanted / 10);
    if ((learnt && !close) || refiner.work() < nextTest) {
      return null;
    }
    if (forward.exact(first, budget) != null) {
      exactSize = budget;
      return bounds.haveMet() ? Termination.of(Status.OPTIMAL) : null;
    }
    if (proving) {
      nextTest = learnt ? refiner.work() * 3 / 2 : 0;
      if (!learnt && paths == MOST_PATHS) {
        throw new SearchFailure("a pass over every state does not fit the exact budget");
      }
      return null;
    }
    if (!neutral) {
      return close && paths == MOST_PATHS ? Termination.of(Status.CONVERGED) : null;
    }
    return testOnPaths(first, learnt);
  }

  private @Nullable Termination testOnPaths(Candidate first, boolean learnt) {
    // The test has its own paths, so that the decision to stop does not bias the interval.
    double[] test = forward.simulate(first, TEST_PATHS);
    nextTest = learnt ? refiner.work() * 3 / 2 : 0;
    if (test.length < 2
        || bounds.gapBetween(
                bounds.lower(), ConfidenceInterval.ofMean(test, Termination.CONFIDENCE).upper())
            > run.engine().settings().statisticalGap()) {
      return null;
    }
    run.clock().reserve(false);
    Termination end = estimate(first, Status.CONVERGED);
    return end.pathCosts().length > 0 ? end : null;
  }

  private boolean canEstimate() {
    return run.program().isRiskNeutral() && !proving;
  }

  private Termination estimate(Candidate first, Status status) {
    double[] costs = forward.simulate(first, FINAL_PATHS);
    if (costs.length < 2
        || ConfidenceInterval.ofMean(costs, Termination.CONFIDENCE).mean() >= bounds.upper()) {
      return Termination.of(status);
    }
    bounds.adopt(first.primal());
    return new Termination(status, costs, null);
  }

  private @Nullable Candidate solveRoot() {
    root.pose(new double[0]);
    Minimum minimum = Minimum.of(root, search, refiner.tolerance());
    if (minimum.isInfeasible()) {
      return null;
    }
    Candidate best = minimum.best();
    if (best == null) {
      throw new SearchFailure("the cuts leave the first stage unbounded");
    }
    bounds.raiseLower(minimum.bound());
    if (!Double.isFinite(bounds.upper())) {
      bounds.adopt(best.primal());
    }
    return best;
  }

  /** Returns a gap that may be left at every stage, while only an estimate is aimed at. */
  private double negligibleGap() {
    double share = run.engine().settings().statisticalGap() / (20 * run.program().stages().size());
    return proving || exactSize > 0 || !Double.isFinite(bounds.lower())
        ? 0
        : share * Math.abs(bounds.lower());
  }

  private boolean backward(List<List<Trial>> levels, double negligible) {
    boolean learnt = false;
    for (List<Trial> level : Lists.reverse(levels)) {
      List<Trial> trials = widened(level);
      learnt |= refiner.addBendersCuts(level);
      learnt |= refiner.addIntegerCuts(trials, negligible);
    }
    return learnt;
  }

  /** Where there are few states, all are tried, which is dynamic programming. */
  private List<Trial> widened(List<Trial> level) {
    Domain domain = knowledge.domain(level.get(0).stage());
    if (domain.size() > Refiner.FEW_STATES || run.engine().job().layout().sharesLittle()) {
      return level;
    }
    Set<Trial> trials = new LinkedHashSet<>(level);
    for (Trial trial : level) {
      domain.states().forEach(state -> trials.add(new Trial(trial.future(), new Site(state, 0))));
    }
    return new ArrayList<>(trials);
  }
}
