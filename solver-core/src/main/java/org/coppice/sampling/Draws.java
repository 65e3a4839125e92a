package org.coppice.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.simple.RandomSource;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Transition;

/** One stream of random numbers, turned into batches of outcomes and transitions by inversion. */
final class Draws {
  private final UniformRandomProvider random;
  private final boolean stratified;

  Draws(long seed, boolean stratified) {
    this.random = RandomSource.XO_SHI_RO_256_PP.create(seed);
    this.stratified = stratified;
  }

  /** Returns joint outcomes of independent distributions. */
  Outcome[] outcomes(List<Distribution> distributions, int count) {
    Outcome[] drawn = new Outcome[count];
    if (distributions.isEmpty()) {
      Arrays.fill(drawn, Outcome.none());
    } else if (distributions.size() == 1) {
      double[] levels = levels(count);
      Arrays.setAll(drawn, k -> distributions.get(0).quantile(levels[k]));
    } else {
      // Joining halves keeps the copying at n log n for n distributions.
      int half = distributions.size() / 2;
      Outcome[] first = outcomes(distributions.subList(0, half), count);
      Outcome[] second = outcomes(distributions.subList(half, distributions.size()), count);
      Arrays.setAll(drawn, k -> first[k].and(second[k]));
    }
    return drawn;
  }

  /** Returns nodes that follow a node which has transitions. */
  List<Node> successors(Node node, int count) {
    List<Transition> arcs = node.transitions();
    double[] cumulative = new double[arcs.size()];
    double total = 0;
    for (int k = 0; k < cumulative.length; k++) {
      total += arcs.get(k).probability();
      cumulative[k] = total;
    }
    List<Node> targets = new ArrayList<>(count);
    for (double level : levels(count)) {
      int found = Arrays.binarySearch(cumulative, 0, arcs.size() - 1, level * total);
      targets.add(arcs.get(found >= 0 ? found : -found - 1).target());
    }
    return targets;
  }

  /** Returns numbers that are each uniform strictly between 0 and 1, where quantiles are finite. */
  private double[] levels(int count) {
    double[] levels = new double[count];
    for (int k = 0; k < count; k++) {
      double level = stratified ? (k + random.nextDouble()) / count : random.nextDouble();
      levels[k] = Math.min(Math.max(level, 0x1p-54), Math.nextDown(1.0));
    }
    return stratified ? ArraySampler.shuffle(random, levels) : levels;
  }
}
