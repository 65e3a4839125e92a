package org.coppice.benders.pass;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.coppice.benders.layout.Group;
import org.coppice.benders.layout.StageGroups;
import org.coppice.benders.node.Scope;
import org.coppice.benders.strategy.PathSampling;

/**
 * The passes of stochastic dual dynamic programming (Pereira and Pinto, 1991). Forward, each path
 * solves one sampled outcome a stage. Backward, all outcomes are solved at the paths' states, each
 * stage with the cuts that the next has just made.
 */
public final class PathPasses {
  /** A stage with at most this many times the groups that follow one node is a lattice. */
  private static final int LATTICE_SPREAD = 8;

  /** Where a path leaves a stage. */
  private record Step(Visit visit, int outcome) {}

  private final Subproblems subproblems;
  private final PathSampling sampling;
  private final StageGroups groups;
  private final double costUnit;

  public PathPasses(
      Subproblems subproblems, PathSampling sampling, StageGroups groups, double costUnit) {
    this.subproblems = subproblems;
    this.sampling = sampling;
    this.groups = groups;
    this.costUnit = costUnit;
  }

  /** Runs a pass of this many paths, each of which ends after at most {@code depth} stages. */
  public PassResult run(RootSolution root, int paths, int depth) {
    PassResult result = new PassResult(root);
    result.exact = false;
    result.estimate = root.visit().result().cost();
    List<List<Step>> stages = new ArrayList<>();
    List<Step> steps = Collections.nCopies(paths, new Step(root.visit(), 0));
    while (!steps.isEmpty() && stages.size() < depth) {
      stages.add(steps);
      steps = goForward(steps, paths, result);
    }
    for (List<Step> stage : Lists.reverse(stages)) {
      goBack(stage, result);
    }
    return result;
  }

  private List<Step> goForward(List<Step> from, int paths, PassResult result) {
    List<Visit> visits = new ArrayList<>(from.size());
    for (Step step : from) {
      NextOutcomes next =
          new NextOutcomes(step.visit, step.outcome, subproblems.dispatcher(), costUnit);
      visits.add(next.visit(subproblems.draw(next.checked(sampling.weights(next)))));
    }
    subproblems.dispatcher().solve(visits);
    result.note(visits);
    List<Step> onward = new ArrayList<>(visits.size());
    for (Visit visit : visits) {
      result.estimate += visit.result().cost() / paths;
      if (visit.result().exits().length > 0) {
        onward.add(new Step(visit, visit.scope.only()));
      }
    }
    return onward;
  }

  private void goBack(List<Step> steps, PassResult result) {
    Level level = subproblems.newLevel(Scope.CUT);
    for (Step step : steps) {
      for (int g = 0; g < step.visit.branch.future().groups().length; g++) {
        level.open(level.trial(step.visit, step.outcome, g), step.visit, step.outcome);
      }
    }
    addOtherGroups(level, steps.get(0));
    subproblems.dispatcher().solve(level.visits);
    result.note(level.visits);
    result.cut(level.trials, subproblems.cutMaker());
  }

  /**
   * In a lattice, the groups that no path came near get a cut too. Otherwise their stale cuts would
   * dilute what the pass carries back, by a share in every stage.
   */
  private void addOtherGroups(Level level, Step step) {
    Group[] followed = step.visit.branch.future().groups();
    List<Group> all = groups.of(followed[0].stage());
    if (all.size() == followed.length || all.size() > LATTICE_SPREAD * followed.length) {
      return;
    }
    IntOpenHashSet tried = new IntOpenHashSet(all.size());
    for (Trial trial : level.trials) {
      tried.add(trial.group.id());
    }
    for (Group group : all) {
      if (!tried.contains(group.id())) {
        Trial trial = level.trial(group, step.visit.exit(step.outcome));
        trial.believed = Double.NEGATIVE_INFINITY;
        level.open(trial, step.visit, step.outcome);
      }
    }
  }
}
