package org.coppice.benders.pass;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Scope;
import org.coppice.benders.node.StateKeys;
import org.coppice.benders.strategy.Sequencing;

/** One pass of {@link TreePasses}: states go down, stage by stage, and cuts come back up. */
final class TreePass {
  /** Moves for each stage after which a pass heads home, so that limits on iterations hold. */
  private static final int MOST_MOVES = 1000;

  private final TreePasses tree;
  private final Subproblems subproblems;
  private final Precision precision;
  private final PlanMemory plans;
  private final ExactBudget budget;
  private final PassResult result;
  private final List<Level> levels = new ArrayList<>();

  private int width;
  private boolean reachedBottom;

  /** The probability-weighted sum of what the cuts fell short by: the policy's gap, estimated. */
  private double shortfall;

  TreePass(TreePasses tree, RootSolution root, int width) {
    this.tree = tree;
    this.width = width;
    subproblems = tree.subproblems();
    precision = tree.precision();
    plans = tree.plans();
    budget = new ExactBudget(tree.budget(), tree.stages());
    result = new PassResult(root);
    levels.add(subproblems.newLevel(Scope.ALL));
    deepest().visits.add(root.visit());
  }

  /**
   * Moves between the stages until it is back at the root. At each stage it either goes forward, or
   * hands its cuts up and goes back; a turn that would bring no cut goes forward after all.
   */
  PassResult run() {
    Sequencing.Direction last = goForward();
    long movesLeft = (long) MOST_MOVES * tree.stages();
    while (levels.size() > 1 && !tree.suffices().test(result.planCost())) {
      Level level = deepest();
      boolean open = !level.explored && level.hasExits();
      Sequencing rule =
          result.exact && movesLeft-- > 0 ? tree.sequencing() : Sequencing.fastForwardFastBack();
      if (open && rule.next(last, promisesCuts(level)) == Sequencing.Direction.FORWARD) {
        last = goForward();
        continue;
      }
      if (!open && last == Sequencing.Direction.FORWARD) {
        makePlans();
      }
      boolean learnt = result.cut(level.trials, subproblems.separator());
      last = open && !learnt && last == Sequencing.Direction.FORWARD ? goForward() : goBack(!open);
    }
    result.estimate = reachedBottom ? result.root().value() + shortfall : Double.NaN;
    return result;
  }

  private Level deepest() {
    return levels.get(levels.size() - 1);
  }

  /** Solves the next stage at the states that the deepest one leads to. */
  private Sequencing.Direction goForward() {
    Level next = subproblems.newLevel(Scope.ALL);
    OutgoingStates states = new OutgoingStates();
    for (Visit visit : deepest().visits) {
      visit.children =
          new Trial[visit.result().exits().length * visit.branch.future().groups().length];
      for (int outcome = 0; outcome < visit.result().exits().length; outcome++) {
        if (isSettled(visit, outcome)) {
          follow(next, visit, outcome, 1);
        } else {
          states.add(visit, outcome, subproblems.merging());
        }
      }
    }
    narrow(states);
    for (int k = 0; k < states.size(); k++) {
      if (states.chance(k) > 0) {
        follow(next, states.visit(k), states.outcome(k), states.chance(k));
      }
    }
    next.seal();
    levels.add(next);
    solve(next.visits);
    weigh(next);
    return Sequencing.Direction.FORWARD;
  }

  /** Solves again those visits of the stage above that the new cuts affect. */
  private Sequencing.Direction goBack(boolean nothingBelow) {
    levels.remove(levels.size() - 1);
    budget.leaveStage();
    if (levels.size() > 1) {
      List<Visit> stale = new ArrayList<>();
      for (Visit visit : deepest().visits) {
        visit.children = Visit.NO_CHILDREN;
        if (subproblems.oracle().isStale(visit)) {
          stale.add(visit);
        }
      }
      solve(stale);
      deepest().explored = nothingBelow && stale.isEmpty();
    }
    return Sequencing.Direction.BACKWARD;
  }

  private void solve(List<Visit> visits) {
    subproblems.oracle().solve(visits);
    result.note(visits);
  }

  /** Samples the states if they are more than the width, or than the budget has room for. */
  private void narrow(OutgoingStates states) {
    int affordable = budget.affordable(states, width);
    result.overBudget |= affordable < width;
    width = affordable;
    if (states.distinct() > width) {
      result.exact = false;
      states.sample(width, tree.cuts(), subproblems.random());
    }
    budget.enterStage(states.load() * shareFollowed(states));
  }

  private double shareFollowed(OutgoingStates states) {
    return states.distinct() > width ? (double) width / states.distinct() : 1;
  }

  private boolean isSettled(Visit visit, int outcome) {
    Evaluation.Exit exit = visit.exit(outcome);
    Group[] groups = visit.branch.future().groups();
    for (int g = 0; g < groups.length; g++) {
      Plan plan = plans.find(StateKeys.at(exit.key(), groups[g].id()), exit.state());
      if (!precision.proves(plan, exit.futureValues()[g])) {
        return false;
      }
    }
    return true;
  }

  private void follow(Level next, Visit visit, int outcome, double chance) {
    double[] weights = visit.branch.future().weights();
    for (int g = 0; g < weights.length; g++) {
      Trial trial = next.trial(visit, outcome, g);
      trial.mass += visit.mass * visit.branch.weights()[outcome] * weights[g] / chance;
      trial.plan = trial.plan != null ? trial.plan : plans.find(trial.key, trial.state);
      if (!precision.proves(trial.plan, trial.believed)) {
        next.open(trial, visit, outcome);
      }
      visit.children[outcome * weights.length + g] = trial;
    }
  }

  /** Hands the trials' masses on to their visits, and adds up what the cuts fell short by. */
  private void weigh(Level level) {
    for (Trial trial : level.trials) {
      double[] weights =
          trial.isFeasible() && !trial.isSettled()
              ? trial.weights(subproblems.risk()).weights()
              : trial.group.weights();
      for (int b = 0; b < trial.visits.length; b++) {
        // Half the mass goes by the true probabilities, so that no outcome is starved under risk.
        trial.visits[b].mass += trial.mass * (weights[b] + trial.group.weights()[b]) / 2;
      }
      shortfall += reachedBottom ? 0 : trial.mass * trial.shortfall(subproblems.risk());
    }
  }

  private boolean promisesCuts(Level level) {
    for (Trial trial : level.trials) {
      if (!trial.isFeasible() || subproblems.cutMaker().fallsShort(trial)) {
        return true;
      }
    }
    return false;
  }

  /** Prices the current decisions from the last stage up, wherever no state was left out. */
  private void makePlans() {
    reachedBottom = true;
    List<Plan> buffer = new ArrayList<>();
    for (Level level : Lists.reverse(levels)) {
      for (Trial trial : level.trials) {
        if (!trial.isSettled()) {
          trial.makePlan(subproblems.risk(), buffer);
          if (trial.plan != null) {
            subproblems.cutMaker().checkStatedBound(trial.group, trial.plan.value());
            plans.remember(trial.key, trial.plan);
          }
        }
      }
    }
    result.price();
  }
}
