package org.coppice.benders.layout;

import com.google.common.collect.Lists;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;

/**
 * Picks the subtrees that are solved as one LP each.
 *
 * <p>Cuts pay when many nodes share them. Where few do, one warm LP for a subtree is cheaper than
 * passing cuts among its nodes, as long as that LP stays small.
 */
final class WholeSubtrees {
  /** Rows and columns together. */
  private static final double LARGEST_SIZE = 12_000;

  /** The most that a subtree's futures may be shared, on average. */
  private static final double MOST_SHARING = 4;

  /** Below this, weighted costs come too near the LP's tolerance. */
  private static final double LEAST_PROBABILITY = 1e-6;

  private WholeSubtrees() {}

  /** Returns the nodes whose LP is their subtree. Every node below such a node is one too. */
  static BitSet choose(StochasticProgram program) {
    int count = program.nodes().size();
    int[] futures = new Equivalence(program).ofFuture;
    double[] users = usersOfEachFuture(program, futures);
    double[] size = new double[count];
    double[] inner = new double[count];
    double[] distinct = new double[count];
    double[] rarest = new double[count];
    for (Node node : Lists.reverse(program.nodes())) {
      int n = node.index();
      Stage stage = program.stage(node.stage());
      size[n] = 1.0 + stage.variables().size() + stage.constraints().size();
      inner[n] = node.transitions().isEmpty() ? 0 : 1;
      distinct[n] = inner[n] / users[futures[n]];
      rarest[n] = 1;
      for (Transition arc : node.transitions()) {
        Node child = arc.target();
        size[n] += child.outcomeCount() * size[child.index()];
        inner[n] += child.outcomeCount() * inner[child.index()];
        distinct[n] += child.outcomeCount() * distinct[child.index()];
        rarest[n] =
            Math.min(rarest[n], arc.probability() * rarestOutcome(child) * rarest[child.index()]);
      }
    }
    BitSet whole = new BitSet();
    for (Node node : program.nodes()) {
      int n = node.index();
      // A lattice needs one set of cuts a stage, however many nodes lie below.
      boolean sharesLittle =
          inner[n] <= MOST_SHARING * distinct[n]
              || distinct[n] > program.stages().size() - node.stage();
      boolean fits = size[n] <= LARGEST_SIZE && rarest[n] >= LEAST_PROBABILITY;
      if (whole.get(n) || (n > 0 && users[futures[n]] == 1 && sharesLittle && fits)) {
        whole.set(n);
        node.transitions().forEach(arc -> whole.set(arc.target().index()));
      }
    }
    return whole;
  }

  /** Returns how many nodes of the scenario tree have each future. */
  private static double[] usersOfEachFuture(StochasticProgram program, int[] futures) {
    double[] paths = new double[futures.length];
    double[] users = new double[futures.length];
    paths[0] = 1;
    for (Node node : program.nodes()) {
      double copies = paths[node.index()] * node.outcomeCount();
      users[futures[node.index()]] += copies;
      for (Transition arc : node.transitions()) {
        paths[arc.target().index()] += copies;
      }
    }
    return users;
  }

  private static double rarestOutcome(Node node) {
    double rarest = 1;
    for (Distribution distribution : node.distributions()) {
      DiscreteDistribution discrete = (DiscreteDistribution) distribution;
      rarest *=
          IntStream.range(0, discrete.outcomes().size())
              .mapToDouble(discrete::probability)
              .min()
              .orElseThrow();
    }
    return rarest;
  }
}
