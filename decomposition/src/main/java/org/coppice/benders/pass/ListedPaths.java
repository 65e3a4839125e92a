package org.coppice.benders.pass;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
      level.open(trials[p], head.visit.withoutExits(), exit, head.outcome);
    }
    subproblems.oracle().solve(level.visits);
    List<Head> onward = new ArrayList<>();
    for (int p = 0; p < trials.length; p++) {
      SamplePath path = heads.get(p).path;
      Trial trial = trials[p];
      if (!trial.isFeasible() || !trial.isBound(new Risk.Weighting(trial.group.weights(), 0))) {
        path.fail();
        continue;
      }
      double[] costs = Arrays.stream(trial.visits).mapToDouble(Visit::believedCost).toArray();
      Risk.Weighting weights = subproblems.risk().weigh(trial.group, costs);
      path.step(weights.value(costs) - believed[p]);
      if (Arrays.stream(trial.visits).anyMatch(visit -> !visit.branch.future().isEnd())) {
        Visit visit = trial.visits[path.draw(weights.weights(), 1, 1)];
        if (!visit.branch.future().isEnd()) {
          onward.add(new Head(path, visit, path.draw(visit.branch.weights(), 2, 1)));
        }
      }
    }
    return onward;
  }
}
