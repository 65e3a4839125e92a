package org.coppice.benders.pass;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Estimates the policy's cost on fresh, independent paths.
 *
 * <p>The cost of a policy is the root's value plus the expected sum, along a path, of what each
 * node's cuts fall short of its children's values: the stage costs telescope away. That sum is the
 * path's cost minus a control variate of mean zero, and its variance vanishes as the cuts improve.
 */
final class PathEstimator {
  /** Batches start small, so that a short time limit still leaves an estimate. */
  private static final int SMALLEST_BATCH = 50;

  private static final int LARGEST_BATCH = 400;

  private final Workspace work;
  private final Visit root;
  private final DoubleArrayList costs = new DoubleArrayList();
  private boolean infeasible;

  /** Where a path is: at an outcome of a visit. */
  private static final class Walk {
    Visit visit;
    int outcome;
    double cost;

    /** Not 1 only where probabilities, as written, do not add up to 1. */
    double weight = 1;

    Walk(Visit root) {
      visit = root;
      cost = root.result().value();
    }
  }

  PathEstimator(Workspace work, Visit root) {
    this.work = work;
    this.root = root;
  }

  /** Simulates until there are this many paths, or one has shown the policy to be incomplete. */
  void simulate(int paths) {
    while (costs.size() < paths && !infeasible) {
      int size =
          Math.min(
              paths - costs.size(),
              Math.max(SMALLEST_BATCH, Math.min(LARGEST_BATCH, costs.size())));
      List<Walk> batch = Stream.generate(() -> new Walk(root)).limit(size).toList();
      List<Walk> moving = batch;
      while (!moving.isEmpty() && !infeasible) {
        moving = step(moving);
      }
      batch.forEach(path -> costs.add(path.cost));
    }
  }

  /** Returns the scaled cost of each path; none if the policy failed on one. */
  double[] costs() {
    return infeasible ? new double[0] : costs.toDoubleArray();
  }

  private List<Walk> step(List<Walk> paths) {
    Level level = work.newLevel();
    Trial[] trials = new Trial[paths.size()];
    double[] believed = new double[trials.length];
    for (int p = 0; p < trials.length; p++) {
      Walk path = paths.get(p);
      double[] weights = path.visit.branch.future().weights();
      int g = draw(weights);
      path.weight *= sum(weights);
      believed[p] = path.visit.result().exits()[path.outcome].futureValues()[g];
      trials[p] = level.trial(path.visit, path.outcome, g);
      level.open(trials[p], path.visit, path.outcome);
    }
    work.dispatcher.solve(level.visits, work.accuracy);
    List<Walk> moving = new ArrayList<>();
    for (int p = 0; p < trials.length; p++) {
      Walk path = paths.get(p);
      double[] weights = trials[p].group.weights();
      if (!trials[p].isFeasible() || !trials[p].isBound(weights)) {
        work.addCuts(trials[p]);
        infeasible = true;
        continue;
      }
      path.cost += path.weight * (trials[p].value(weights) - believed[p]);
      path.visit = trials[p].visits[draw(weights)];
      path.outcome = draw(path.visit.branch.weights());
      if (!path.visit.branch.future().isEnd()) {
        moving.add(path);
      }
    }
    return moving;
  }

  private int draw(double[] weights) {
    double rest = work.random.nextDouble() * sum(weights);
    int position = 0;
    while (position < weights.length - 1 && (rest -= weights[position]) >= 0) {
      position++;
    }
    return position;
  }

  private static double sum(double[] weights) {
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    return sum;
  }
}
