package org.coppice.benders.pass;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.coppice.benders.cuts.CutPools;
import org.coppice.benders.layout.Group;
import org.coppice.benders.layout.StageGroups;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Scope;
import org.coppice.benders.strategy.PathSampling;

/**
 * The passes of stochastic dual dynamic programming (Pereira and Pinto, 1991). Forward, each path
 * solves one sampled outcome a stage. Backward, all outcomes are solved at the paths' states, each
 * stage with the cuts that the next has just made.
 */
public final class PathPasses {

  /** Where a path leaves a stage. */
  private record Step(int path, Visit visit, int outcome) {}

  private final Subproblems subproblems;
  private final PathSampling sampling;
  private final StageGroups groups;
  private final CutPools pools;
  private final PriceCorners corners;
  private final IntFunction<PathPlace.Pass> nextPass;

  public PathPasses(
      Subproblems subproblems,
      PathSampling sampling,
      StageGroups groups,
      CutPools pools,
      PriceCorners corners,
      IntFunction<PathPlace.Pass> nextPass) {
    this.pools = pools;
    this.corners = corners;
    this.subproblems = subproblems;
    this.sampling = sampling;
    this.groups = groups;
    this.nextPass = nextPass;
  }

  /** Runs a pass of this many paths, which goes back with this scope. */
  public PassResult run(RootSolution root, int paths, Scope back) {
    return run(root, paths, back, 0);
  }

  /** Runs a pass that also cuts at this many {@link BorrowedStates} in each stage. */
  public PassResult runBorrowing(RootSolution root, int paths, int borrowed) {
    return run(root, paths, borrowed > 0 ? Scope.ALL : Scope.CUT, borrowed);
  }

  private PassResult run(RootSolution root, int paths, Scope back, int borrowed) {
    PassResult result = PassResult.sampled(root);
    result.estimate = root.visit().result().cost();
    List<List<Step>> stages = new ArrayList<>();
    List<Step> steps = new ArrayList<>();
    for (int path = 0; path < paths; path++) {
      steps.add(new Step(path, root.visit(), 0));
    }
    PathPlace.Pass pass = nextPass.apply(paths);
    while (!steps.isEmpty()) {
      stages.add(steps);
      steps = goForward(steps, pass, result);
    }
    Level later = subproblems.newLevel(Scope.CUT);
    while (!stages.isEmpty()) {
      later = goBack(stages.remove(stages.size() - 1), later, back, borrowed, result);
    }
    return result;
  }

  private List<Step> goForward(List<Step> from, PathPlace.Pass pass, PassResult result) {
    List<Visit> visits = new ArrayList<>(from.size());
    for (Step step : from) {
      double[] state = step.visit.exit(step.outcome).state();
      PathPlace place = new PathPlace(pass, step.path, state, pools.units(followed(step)[0]));
      NextOutcomes next =
          new NextOutcomes(
              place, step.visit.branch.future(), step.visit, step.outcome, subproblems.oracle());
      visits.add(next.visit(subproblems.draw(next.weights(sampling))));
    }
    subproblems.oracle().solve(visits);
    result.note(visits);
    List<Step> onward = new ArrayList<>(visits.size());
    for (int k = 0; k < visits.size(); k++) {
      Visit visit = visits.get(k);
      result.estimate += visit.result().cost() / pass.paths();
      if (visit.result().exits().length > 0) {
        onward.add(new Step(from.get(k).path, visit, visit.scope.only()));
      }
    }
    return onward;
  }

  private Level goBack(
      List<Step> steps, Level later, Scope scope, int borrowed, PassResult result) {
    Level level = subproblems.newLevel(scope);
    for (Step step : steps) {
      for (int g = 0; g < step.visit.branch.future().groups().length; g++) {
        level.open(level.trial(step.visit, step.outcome, g), step.visit, step.outcome);
      }
    }
    for (Step step : steps) {
      if (isLattice(step)) {
        addTrials(level, step, step.visit.exit(step.outcome));
      }
    }
    Step first = steps.get(0);
    for (Evaluation.Exit state :
        BorrowedStates.draw(later, borrowed, followed(first)[0], pools, subproblems.random())) {
      addTrials(level, first, state);
    }
    int stage = followed(first)[0].stage();
    for (Step step : steps.subList(0, corners.count(stage, steps.size()))) {
      double[] state = step.visit.exit(step.outcome).state();
      addTrials(level, step, corners.draw(stage, state, subproblems.random()));
    }
    subproblems.oracle().solve(level.visits);
    result.note(level.visits);
    result.cut(level.trials, subproblems.separator());
    return level;
  }

  /**
   * In a lattice, the groups that a path did not come near get a cut at its state too. Otherwise
   * their stale cuts would dilute what the pass carries back, by a share in every stage.
   */
  private boolean isLattice(Step step) {
    return subproblems.merging() && groups.isLattice(step.visit.branch.future());
  }

  private static Group[] followed(Step step) {
    return step.visit.branch.future().groups();
  }

  /** Adds trials at a state that no parent has priced. The step only names their scenario. */
  private void addTrials(Level level, Step step, Evaluation.Exit state) {
    for (Group group :
        isLattice(step) ? groups.of(followed(step)[0].stage()) : Arrays.asList(followed(step))) {
      level.unpriced(group, state, step.visit, step.outcome);
    }
  }
}
