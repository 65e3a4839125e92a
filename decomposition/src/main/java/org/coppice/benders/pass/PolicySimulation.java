package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.node.Scope;
import org.coppice.internal.Risk.Weighting;

/**
 * Estimates the policy's cost on fresh, independent paths.
 *
 * <p>The cost of a policy is the root's value plus the expected sum, along a path, of what each
 * node's cuts fall short of its children's values: the stage costs telescope away. That sum is the
 * path's cost minus a control variate of mean zero, and its variance vanishes as the cuts improve.
 *
 * <p>Under risk, paths follow the adjusted probabilities. Their mean is then a guide, and no bound.
 */
public final class PolicySimulation {
  /** Batches start small, so that a short time limit still leaves an estimate. */
  private static final int SMALLEST_BATCH = 4;

  private static final int LARGEST_BATCH = 400;

  private final Subproblems subproblems;
  private final Visit root;
  private final DoubleArrayList costs = new DoubleArrayList();
  private boolean failed;

  /** Where a path is: at an outcome of a visit. */
  private static final class Path {
    Visit visit;
    int outcome;
    double cost;

    /** Not 1 only where probabilities, as written, do not add up to 1. */
    double weight = 1;

    Path(Visit root) {
      visit = root;
      cost = root.result().value();
    }
  }

  public PolicySimulation(Subproblems subproblems, RootSolution root) {
    this.subproblems = subproblems;
    this.root = root.visit();
  }

  /** Simulates until there are this many paths, or one has shown the policy to be incomplete. */
  public void simulate(int paths) {
    while (costs.size() < paths && !failed) {
      int size = Math.max(SMALLEST_BATCH, Math.min(LARGEST_BATCH, costs.size()));
      List<Path> batch = new ArrayList<>();
      while (batch.size() < Math.min(size, paths - costs.size())) {
        batch.add(new Path(root));
      }
      List<Path> moving = batch;
      while (!moving.isEmpty() && !failed) {
        moving = step(moving);
      }
      for (Path path : batch) {
        costs.add(path.cost);
      }
    }
  }

  /** Returns the scaled cost of each path; none if the policy failed on one. */
  public double[] costs() {
    return failed ? new double[0] : costs.toDoubleArray();
  }

  private List<Path> step(List<Path> paths) {
    Level level = subproblems.newLevel(Scope.ALL);
    Trial[] trials = new Trial[paths.size()];
    double[] believed = new double[trials.length];
    for (int p = 0; p < trials.length; p++) {
      Path path = paths.get(p);
      double[] weights = path.visit.branch.future().weights();
      int g = subproblems.draw(weights);
      path.weight *= Subproblems.sum(weights);
      believed[p] = path.visit.exit(path.outcome).futureValues()[g];
      trials[p] = level.trial(path.visit, path.outcome, g);
      level.open(trials[p], path.visit.withoutExits(), path.visit.exit(path.outcome), path.outcome);
    }
    subproblems.dispatcher().solve(level.visits);
    List<Path> moving = new ArrayList<>();
    for (int p = 0; p < trials.length; p++) {
      Path path = paths.get(p);
      if (!trials[p].isFeasible()
          || !trials[p].isBound(new Weighting(trials[p].group.weights(), 0))) {
        subproblems.cutMaker().addCuts(trials[p]);
        failed = true;
        continue;
      }
      Weighting weights = trials[p].weights(subproblems.risk());
      path.cost += path.weight * (trials[p].value(weights) - believed[p]);
      path.visit = trials[p].visits[subproblems.draw(weights.weights())];
      path.outcome = subproblems.draw(path.visit.branch.weights());
      if (!path.visit.branch.future().isEnd()) {
        moving.add(path);
      }
    }
    return moving;
  }
}
