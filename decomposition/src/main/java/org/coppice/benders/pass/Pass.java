package org.coppice.benders.pass;

import com.google.common.collect.Lists;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.StateKeys;
import org.coppice.benders.strategy.Sequencing;
import org.coppice.benders.strategy.Technique;
import org.jspecify.annotations.Nullable;

/**
 * One iteration: states go down from the root, stage by stage, and cuts come back up.
 *
 * <p>A pass follows at most {@code width} states out of a stage. If that leaves none out, the pass
 * is exact: it ends with a plan for the whole tree, whose cost is an upper bound.
 */
final class Pass {
  /** A stage with less load than this is not taken as a sign of how the later ones will grow. */
  private static final double LEAST_TELLING_LOAD = 5000;

  /** Moves for each stage after which a pass heads home, so that limits on iterations hold. */
  private static final int MOST_MOVES = 1000;

  static final int WIDTH_WHEN_OVER_BUDGET = 64;

  /** Whether no state was left out. */
  boolean exact = true;

  /** Whether states were left out because of the budget, and not the width. */
  boolean overBudget;

  /** Whether some LP was unbounded. */
  boolean boxed;

  /** Whether an LP without a future was unbounded, which no cut can mend. */
  boolean boxedLeaf;

  /** Whether every visit was feasible. */
  boolean feasible = true;

  int newCuts;
  int trialCount;

  /** The probability-weighted sum of what the cuts fell short by: the policy's gap, estimated. */
  double shortfall;

  /** The cost of the best complete plan, and its parts; NaN if there is none. */
  double planCost = Double.NaN;

  Plan[] plans = Plan.NONE;

  private final Workspace work;
  private final List<Level> levels = new ArrayList<>();

  /** For each level, how much of the exact budget it takes together with those above. */
  private final DoubleArrayList loads = new DoubleArrayList();

  private final @Nullable Batches batches;

  /** Whether trials that are not followed further wait for the way back. */
  private final boolean thrifty;

  private int width;
  private boolean reachedBottom;

  /** Batches are for two-stage programs only. */
  Pass(Workspace work, int width, boolean thrifty, @Nullable Batches batches) {
    this.thrifty = thrifty;
    this.batches = batches;
    this.work = work;
    this.width = width;
  }

  /**
   * Moves between the stages until it is back at the root. At each stage it either goes forward, or
   * hands its cuts up and goes back; a turn that would bring no cut goes forward after all.
   */
  void run(Visit root) {
    Level top = work.newLevel();
    top.visits.add(root);
    levels.add(top);
    loads.add(0);
    boxed = root.result().boxed();
    Sequencing.Direction last = goForward();
    long movesLeft = (long) MOST_MOVES * work.job.scaled().program().stages().size();
    while (levels.size() > 1) {
      Level level = deepest();
      boolean open = !level.explored && level.hasExits();
      Sequencing rule =
          exact && movesLeft-- > 0 ? work.settings.sequencing() : Sequencing.fastForwardFastBack();
      if (open && rule.next(last, promisesCuts(level)) == Sequencing.Direction.FORWARD) {
        last = goForward();
        continue;
      }
      if (!open && last == Sequencing.Direction.FORWARD) {
        makePlans(root);
      }
      solve(level.resume());
      boolean learnt = addCuts(level);
      last = open && !learnt && last == Sequencing.Direction.FORWARD ? goForward() : goBack(!open);
    }
  }

  private Level deepest() {
    return levels.get(levels.size() - 1);
  }

  /** Solves the next stage at the states that the deepest one leads to. */
  private Sequencing.Direction goForward() {
    Level next = work.newLevel();
    Departures departures = new Departures();
    for (Visit visit : deepest().visits) {
      visit.children =
          new Trial[visit.result().exits().length * visit.branch.future().groups().length];
      for (int outcome = 0; outcome < visit.result().exits().length; outcome++) {
        if (isSettled(visit, outcome)) {
          follow(next, visit, outcome, 1);
        } else {
          departures.add(visit, outcome, work.job.uses(Technique.STATE_MERGING));
        }
      }
    }
    narrow(departures);
    for (int k = 0; k < departures.size(); k++) {
      if (departures.chance(k) > 0) {
        follow(next, departures.visit(k), departures.outcome(k), departures.chance(k));
      }
    }
    next.seal();
    levels.add(next);
    if (thrifty && levels.size() < work.job.scaled().program().stages().size()) {
      next.postponeAllBut(width, work.random);
      exact &= !next.hasPostponed();
    }
    if (batches != null && !next.trials.isEmpty()) {
      exact = batches.solve(next);
      inspect(next.visits);
    } else {
      solve(next.visits);
    }
    weigh(next);
    return Sequencing.Direction.FORWARD;
  }

  /** Solves again those visits of the stage above that the new cuts affect. */
  private Sequencing.Direction goBack(boolean nothingBelow) {
    levels.remove(levels.size() - 1);
    loads.popDouble();
    if (levels.size() > 1) {
      boolean skipping = work.job.uses(Technique.SKIPPING);
      List<Visit> stale = new ArrayList<>();
      for (Visit visit : deepest().visits) {
        visit.children = Visit.NO_CHILDREN;
        if (visit.isOutdated(work.cuts)
            && (!skipping || visit.isCutOff(work.cuts, work.accuracy, work.scan))) {
          stale.add(visit);
        }
      }
      stale.addAll(deepest().resume());
      solve(stale);
      deepest().explored = nothingBelow && stale.isEmpty();
    }
    return Sequencing.Direction.BACKWARD;
  }

  private void solve(List<Visit> visits) {
    work.dispatcher.solve(visits, work.accuracy);
    inspect(visits);
  }

  private void inspect(List<Visit> visits) {
    for (Visit visit : visits) {
      boxed |= visit.result().boxed();
      boxedLeaf |= visit.result().boxed() && visit.branch.future().isEnd();
      feasible &= visit.result().isFeasible();
    }
  }

  /** Samples the departures if they are more than the width, or than the budget has room for. */
  private void narrow(Departures departures) {
    double load = departures.load();
    int stagesLeft = work.job.scaled().program().stages().size() - levels.size();
    double used = loads.topDouble();
    double growth = levels.size() > 1 ? load / (used - loads.peekDouble(1)) : 1;
    // Merging slows the growth down, so it is only trusted for a part of the way.
    double foreseen =
        load < LEAST_TELLING_LOAD
            ? load
            : load * Math.max(stagesLeft, Math.pow(growth, (stagesLeft - 1) / 3.0));
    if (width > WIDTH_WHEN_OVER_BUDGET
        && departures.stateCount() > WIDTH_WHEN_OVER_BUDGET
        && used + foreseen * Math.min(1, (double) width / departures.stateCount())
            > work.settings.exactBudget()) {
      overBudget = true;
      width = WIDTH_WHEN_OVER_BUDGET;
    }
    if (departures.stateCount() > width) {
      exact = false;
      departures.sample(width, work.cuts, work.random);
      load *= (double) width / departures.stateCount();
    }
    loads.add(used + load);
  }

  private boolean isSettled(Visit visit, int outcome) {
    Evaluation.Exit exit = visit.result().exits()[outcome];
    Group[] groups = visit.branch.future().groups();
    for (int g = 0; g < groups.length; g++) {
      if (!proves(
          work.plans.find(StateKeys.at(exit.key(), groups[g].id()), exit.state()),
          exit.futureValues()[g])) {
        return false;
      }
    }
    return true;
  }

  private boolean proves(@Nullable Plan plan, double believed) {
    return plan != null && !work.accuracy.exceeds(plan.value() - work.planTolerance, believed);
  }

  private void follow(Level next, Visit visit, int outcome, double chance) {
    double[] weights = visit.branch.future().weights();
    for (int g = 0; g < weights.length; g++) {
      Trial trial = next.trial(visit, outcome, g);
      trial.mass += visit.mass * visit.branch.weights()[outcome] * weights[g] / chance;
      trial.plan = trial.plan != null ? trial.plan : work.plans.find(trial.key, trial.state);
      if (!proves(trial.plan, trial.believed)) {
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
              ? trial.weights(work.risk)
              : trial.group.weights();
      for (int b = 0; b < trial.visits.length; b++) {
        // Half the mass goes by the true probabilities, so that no outcome is starved under risk.
        trial.visits[b].mass += trial.mass * (weights[b] + trial.group.weights()[b]) / 2;
      }
      shortfall += reachedBottom ? 0 : trial.shortfall(work.risk);
    }
  }

  private boolean promisesCuts(Level level) {
    for (Trial trial : level.trials) {
      if (!trial.isFeasible()) {
        return true;
      }
      double[] weights = trial.isSettled() ? null : trial.weights(work.risk);
      if (weights != null
          && trial.isBound(weights)
          && work.accuracy.exceeds(trial.value(weights), trial.believed)) {
        return true;
      }
    }
    return false;
  }

  private boolean addCuts(Level level) {
    int before = newCuts;
    for (Trial trial : level.trials) {
      newCuts += work.addCuts(trial);
      trialCount += trial.isSettled() ? 0 : 1;
    }
    return newCuts > before;
  }

  /** Prices the current decisions from the last stage up, wherever no state was left out. */
  private void makePlans(Visit root) {
    reachedBottom = true;
    List<Plan> buffer = new ArrayList<>();
    for (Level level : Lists.reverse(levels)) {
      for (Trial trial : level.trials) {
        if (!trial.isSettled()) {
          trial.makePlan(work.risk, buffer);
          if (trial.plan != null) {
            work.plans.remember(trial.key, trial.plan);
          }
        }
      }
    }
    buffer.clear();
    double cost = root.planCost(buffer);
    if (!Double.isNaN(cost) && !(planCost <= cost)) {
      planCost = cost;
      plans = buffer.toArray(Plan.NONE);
    }
  }

  /** Returns whether the pass got as far as the last stage, so that its shortfall is complete. */
  boolean hasEstimate() {
    return reachedBottom && (exact || batches == null);
  }
}
