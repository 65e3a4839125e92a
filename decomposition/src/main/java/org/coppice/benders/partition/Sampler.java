package org.coppice.benders.partition;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.coppice.benders.tuning.PartitionTuning;

/**
 * Draws the tree of a pass, a stage at a time, as a particle filter does. A particle gets branches
 * in proportion to its probability times the cuts' shortfall there, since that is what it takes
 * from the bound. The branches' weights undo this preference.
 */
final class Sampler {
  /** An outcome to be solved from a particle, and the probability that it stands for. */
  record Branch(Particle parent, int[] drawn, double weight) {
    Draw draw() {
      return new Draw(parent.state, drawn);
    }
  }

  /** Outcomes whose shifts agree on this grid are solved once. */
  private static final double GRID = 0x1p20;

  private final RandomGenerator random;
  private int width;

  /** The largest mean shortfall of any stage, in this pass and in the one before. */
  private double largest;

  private double largestBefore;

  Sampler(RandomGenerator random) {
    this.random = random;
  }

  /** Returns the width that suits a pass, after so many others. */
  static int widthAfter(int passes) {
    return (int)
        Math.min(
            PartitionTuning.MOST_WIDTH,
            PartitionTuning.FIRST_WIDTH + (long) PartitionTuning.WIDENING * passes);
  }

  void beginPass(int branches) {
    width = branches;
    largestBefore = largest;
    largest = 0;
  }

  /** Resamples the particles systematically. The weights of the branches add up to 1. */
  List<Branch> branch(StageHistory stage, Proposal proposal, List<Particle> particles) {
    double[] shortfalls = particles.stream().mapToDouble(t -> stage.shortfallAt(t.state)).toArray();
    double mean = 0;
    for (int k = 0; k < shortfalls.length; k++) {
      mean += particles.get(k).weight * shortfalls[k];
    }
    largest = Math.max(largest, mean);
    double least = mean > 0 ? PartitionTuning.LEAST_SHORTFALL * mean : 1;
    double[] priorities = new double[shortfalls.length];
    Arrays.setAll(priorities, k -> particles.get(k).weight * Math.max(least, shortfalls[k]));
    double perPriority = branchCount(mean) / Arrays.stream(priorities).sum();
    List<Branch> branches = new ArrayList<>();
    double position = random.nextDouble();
    for (int k = 0; k < priorities.length; k++) {
      double expected = perPriority * priorities[k];
      position += expected;
      int draws = (int) position;
      position -= draws;
      branches.addAll(
          draw(stage.rows, proposal, particles.get(k), draws, particles.get(k).weight / expected));
    }
    double total = branches.stream().mapToDouble(Branch::weight).sum();
    branches.replaceAll(branch -> new Branch(branch.parent, branch.drawn, branch.weight / total));
    return branches;
  }

  private double branchCount(double shortfall) {
    double share = shortfall > 0 && shortfall < largestBefore ? shortfall / largestBefore : 1;
    return Math.max(
        Math.min(width, PartitionTuning.FEWEST_DRAWS),
        width * Math.max(PartitionTuning.LEAST_STAGE_SHARE, share));
  }

  private Collection<Branch> draw(
      RandomRows rows, Proposal proposal, Particle particle, int draws, double weight) {
    Map<DoubleArrayList, Branch> distinct = new LinkedHashMap<>();
    for (int k = 0; k < draws; k++) {
      int[] drawn = proposal.draw(random);
      double[] shifts =
          draws == 1
              ? new double[0]
              : rows.shifts(0, rows.outcome(drawn), rows.multiplied(particle.state));
      Arrays.setAll(shifts, row -> Math.rint(shifts[row] * GRID) + 0.0);
      distinct.merge(
          DoubleArrayList.wrap(shifts),
          new Branch(particle, drawn, weight * proposal.likelihoodRatio(drawn)),
          (first, second) -> new Branch(particle, first.drawn, first.weight + second.weight));
    }
    return distinct.values();
  }
}
