package org.coppice.benders.pass;

import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.benders.node.Scope;

/**
 * What every kind of pass works with.
 *
 * @param dispatcher solves nodes
 * @param cutMaker turns solved trials into cuts
 * @param merging whether a node that is reached twice with the same state is solved once
 */
public record Subproblems(
    Dispatcher dispatcher,
    CutMaker cutMaker,
    GroupRisk risk,
    boolean merging,
    UniformRandomProvider random) {
  Level newLevel(Scope scope) {
    return new Level(merging, scope);
  }

  /** Returns a position, drawn in proportion to its weight. */
  int draw(double[] weights) {
    double rest = random.nextDouble() * sum(weights);
    int position = 0;
    while (position < weights.length - 1 && (rest -= weights[position]) >= 0) {
      position++;
    }
    return position;
  }

  static double sum(double[] weights) {
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    return sum;
  }
}
