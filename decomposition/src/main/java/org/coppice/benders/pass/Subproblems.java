package org.coppice.benders.pass;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Scope;
import org.coppice.support.Weights;

/**
 * What every kind of pass works with.
 *
 * @param oracle solves nodes
 * @param cutMaker turns solved trials into cuts
 * @param separator the cut maker itself, or what asks further questions on its behalf
 * @param merging whether a node that is reached twice with the same state is solved once
 */
public record Subproblems(
    Oracle oracle,
    CutMaker cutMaker,
    Separator separator,
    GroupRisk risk,
    boolean merging,
    UniformRandomProvider random) {
  /** Returns the same for another oracle. */
  public Subproblems with(Oracle other, Separator itsSeparator) {
    return new Subproblems(other, cutMaker, itsSeparator, risk, merging, random);
  }

  Level newLevel(Scope scope) {
    return new Level(merging, scope);
  }

  /** Returns the solved trials of each point. Branches that points share are solved once. */
  public List<List<Trial>> solveAt(List<TrialPoint> points, Scope scope) {
    Level level = newLevel(scope);
    List<List<Trial>> trials = new ArrayList<>(points.size());
    for (TrialPoint point : points) {
      Evaluation.Exit exit = Evaluation.Exit.at(point.state(), point.cell());
      trials.add(
          Arrays.stream(point.future().groups())
              .map(group -> level.unpriced(group, exit, null, 0))
              .toList());
    }
    oracle.solve(level.visits);
    return trials;
  }

  /** Returns a position, drawn in proportion to its weight. */
  public int draw(double[] weights) {
    return Weights.positionAt(weights, random.nextDouble());
  }
}
