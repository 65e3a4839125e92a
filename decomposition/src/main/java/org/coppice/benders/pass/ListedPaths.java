package org.coppice.benders.pass;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Scope;
import org.coppice.internal.Risk;

/**
 * Sample paths through listed outcomes. Each step draws a group, and solves all of its outcomes.
 * Under risk, paths follow the adjusted probabilities, and their mean is a guide and no bound.
 */
public record ListedPaths(Subproblems subproblems) implements PolicyPaths {
  /** Where a path is: at an outcome of a visit. */
  private record Head(SamplePath path, Visit visit, int outcome) {}

  /** What a trial's decisions cost with their futures at what the cuts say, and its weights. */
  private record Priced(double cost, double[] weights, boolean leadsOn) {}

  @Override
  public List<SamplePath> follow(RootSolution root, List<SamplePath> paths) {
    goForward(root, paths, level -> {});
    return paths;
  }

  @Override
  public List<SamplePath> train(RootSolution root, List<SamplePath> paths) {
    List<Level> levels = new ArrayList<>();
    goForward(root, paths, levels::add);
    for (Level level : Lists.reverse(levels)) {
      subproblems
          .oracle()
          .solve(level.visits.stream().filter(subproblems.oracle()::isStale).toList());
      subproblems.separator().addCuts(level.trials);
    }
    return paths;
  }

  private void goForward(RootSolution root, List<SamplePath> paths, Consumer<Level> solved) {
    List<Head> heads = paths.stream().map(path -> new Head(path, root.visit(), 0)).toList();
    while (!heads.isEmpty()) {
      Level level = subproblems.newLevel(Scope.ALL);
      heads = step(heads, level);
      solved.accept(level);
    }
  }

  private List<Head> step(List<Head> heads, Level level) {
    Trial[] trials = new Trial[heads.size()];
    double[] believed = new double[trials.length];
    for (int p = 0; p < trials.length; p++) {
      Head head = heads.get(p);
      Evaluation.Exit exit = head.visit.exit(head.outcome);
      int g = head.path.draw(head.visit.branch.future().weights(), 0, 1);
      believed[p] = exit.futureValues()[g];
      trials[p] = level.trial(head.visit, head.outcome, g);
      if (trials[p].isSettled()) {
        level.open(trials[p], head.visit.withoutExits(), exit, head.outcome);
      }
    }
    subproblems.oracle().solve(level.visits);
    List<Head> onward = new ArrayList<>(trials.length);
    Map<Trial, Optional<Priced>> known = new HashMap<>();
    for (int p = 0; p < trials.length; p++) {
      SamplePath path = heads.get(p).path;
      Priced priced = known.computeIfAbsent(trials[p], this::price).orElse(null);
      if (priced == null) {
        path.fail();
        continue;
      }
      path.step(priced.cost - believed[p]);
      Visit visit = priced.leadsOn ? trials[p].visits[path.draw(priced.weights, 1, 1)] : null;
      if (visit != null && !visit.branch.future().isEnd()) {
        onward.add(new Head(path, visit, path.draw(visit.branch.weights(), 2, 1)));
      }
    }
    return onward;
  }

  /** Prices a solved trial, unless the policy cannot go on from there. */
  private Optional<Priced> price(Trial trial) {
    double[] costs = new double[trial.visits.length];
    boolean leadsOn = false;
    for (int b = 0; b < costs.length; b++) {
      Visit visit = trial.visits[b];
      if (!visit.result().isBound()) {
        return Optional.empty();
      }
      costs[b] = visit.believedCost();
      leadsOn |= !visit.branch.future().isEnd();
    }
    Risk.Weighting weighting = subproblems.risk().weigh(trial.group, costs);
    return Optional.of(new Priced(weighting.value(costs), weighting.weights(), leadsOn));
  }
}
