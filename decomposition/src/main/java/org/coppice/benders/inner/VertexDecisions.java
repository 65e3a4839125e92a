package org.coppice.benders.inner;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.objects.Object2DoubleLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.coppice.internal.Risk;
import org.jspecify.annotations.Nullable;

/**
 * A decision for each child of a fork at one state: its cost, and the next vertices that its
 * outgoing state is a combination of. As their values fall so does its cost, without any LP.
 */
final class VertexDecisions {
  final Vertex[] targets;
  private final double[] weights;
  private final double[] costs;

  /** Where each child's targets end. Under the expectation all children are merged into one. */
  private final int[] ends;

  private final double[] probabilities;
  private final @Nullable Risk risk;
  private final Risk farRisk;

  private VertexDecisions(
      Fork fork,
      @Nullable Risk risk,
      double[] costs,
      int[] ends,
      Vertex[] targets,
      double[] weights) {
    this.risk = risk;
    this.costs = costs;
    this.ends = ends;
    this.targets = targets;
    this.weights = weights;
    probabilities = fork.probabilities();
    farRisk = fork.farRisk();
  }

  /**
   * Returns the decisions of some moves, or null if one is missing.
   *
   * @param hulls gives the vertices or rays of a fork, as the moves number them
   */
  static @Nullable VertexDecisions of(
      Vertex at, InnerLp.@Nullable Move[] moves, IntFunction<List<Vertex>> hulls) {
    Fork fork = at.fork;
    boolean merged = fork.isRiskNeutral();
    Object2DoubleLinkedOpenHashMap<Vertex> part = new Object2DoubleLinkedOpenHashMap<>();
    List<Vertex> targets = new ArrayList<>();
    DoubleArrayList weights = new DoubleArrayList();
    double[] costs = new double[merged ? 1 : moves.length];
    int[] ends = new int[costs.length];
    for (int k = 0; k < moves.length; k++) {
      InnerLp.Move move = moves[k];
      if (move == null) {
        return null;
      }
      double share = merged ? fork.probabilities()[k] : 1;
      costs[merged ? 0 : k] += share * move.cost();
      for (int e = 0; e < move.positions().length; e++) {
        part.addTo(
            hulls.apply(fork.children()[k].next()).get(move.positions()[e]),
            share * move.weights()[e]);
      }
      if (!merged || k == moves.length - 1) {
        targets.addAll(part.keySet());
        weights.addAll(part.values());
        ends[merged ? 0 : k] = targets.size();
        part.clear();
      }
    }
    Risk risk = at.isRay ? fork.farRisk() : fork.risk();
    return new VertexDecisions(
        fork,
        merged ? null : risk,
        costs,
        ends,
        targets.toArray(new Vertex[0]),
        weights.toDoubleArray());
  }

  /** Returns the cost at the targets' current values. */
  double cost() {
    if (risk != null) {
      return risk.value(probabilities, byChild(costs.clone(), target -> target.value));
    }
    double sum = costs[0];
    for (int e = 0; e < targets.length; e++) {
      sum += weights[e] * targets[e].value;
    }
    return sum;
  }

  /** Returns the most that the cost rises if each target's value rises by the given amount. */
  double response(ToDoubleFunction<Vertex> rise) {
    double[] rises = byChild(new double[costs.length], rise);
    return risk == null ? rises[0] : farRisk.value(probabilities, rises);
  }

  /** Returns roughly how many multiplications {@link #cost} takes. */
  long effort() {
    return targets.length + (risk == null ? 2L : 100L + 40L * costs.length);
  }

  private double[] byChild(double[] sums, ToDoubleFunction<Vertex> values) {
    int e = 0;
    for (int k = 0; k < sums.length; k++) {
      for (; e < ends[k]; e++) {
        sums[k] += weights[e] * values.applyAsDouble(targets[e]);
      }
    }
    return sums;
  }
}
