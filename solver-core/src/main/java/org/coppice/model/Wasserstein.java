package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.coppice.model.risk.StatedMeasure;

/** The worst expectation over a Wasserstein ball around the probabilities. */
record Wasserstein(double radius, RiskMeasure.Distance distance) implements RiskMeasure.OfOutcomes {
  /** The distances between this many outcomes take 200 MB. */
  private static final int MOST_OUTCOMES = 5000;

  @Override
  public RiskMeasure given(List<Outcome> outcomes) {
    int count = outcomes.size();
    checkArgument(
        count <= MOST_OUTCOMES,
        "the Wasserstein measure takes up to %s outcomes after a node, not %s; solve a sample",
        MOST_OUTCOMES,
        count);
    double[][] distances = new double[count][count];
    for (int from = 0; from < count; from++) {
      for (int to = 0; to < count; to++) {
        distances[from][to] =
            from == to ? 0 : distance.between(outcomes.get(from), outcomes.get(to));
        checkArgument(distances[from][to] >= 0, "a distance cannot be %s", distances[from][to]);
      }
    }
    return new Transport(radius, distances);
  }

  @Override
  public String toString() {
    return "Wasserstein (radius " + radius + ")";
  }

  /**
   * The measure for one node. Moving probability from an outcome to a costlier one uses up radius,
   * so the maximiser solves a knapsack: each outcome's probability climbs the concave hull of the
   * others' distances and costs, and the steepest steps are taken first.
   */
  private static final class Transport implements RiskMeasure.OfOutcomes, StatedMeasure {
    /** Moves the probability of a source on from one outcome to another. */
    private record Step(int source, int from, int to, double length, double rate) {}

    private final double radius;
    private final double[][] distances;

    Transport(double radius, double[][] distances) {
      this.radius = radius;
      this.distances = distances;
    }

    @Override
    public RiskMeasure given(List<Outcome> outcomes) {
      return this;
    }

    @Override
    public DoubleStream numbers() {
      return DoubleStream.concat(
          DoubleStream.of(radius), Arrays.stream(distances).flatMapToDouble(Arrays::stream));
    }

    @Override
    public double[] reweight(double[] probabilities, double[] costs) {
      int[] worstFirst = IntStream.range(0, costs.length).toArray();
      IntArrays.mergeSort(worstFirst, (a, b) -> Double.compare(costs[b], costs[a]));
      List<Step> steps = new ArrayList<>();
      for (int source = 0; source < costs.length; source++) {
        addSteps(source, costs, worstFirst, steps);
      }
      steps.sort(Comparator.comparingDouble(step -> -step.rate));
      int[] places = IntStream.range(0, costs.length).toArray();
      double[] weights = new double[costs.length];
      double[] masses = probabilities.clone();
      double left = radius;
      for (Step step : steps) {
        double needed = masses[step.source] * step.length;
        if (needed > left) {
          weights[step.to] = Math.min(masses[step.source], left / step.length);
          masses[step.source] -= weights[step.to];
          break;
        }
        left -= needed;
        places[step.source] = step.to;
      }
      for (int source = 0; source < costs.length; source++) {
        weights[places[source]] += masses[source];
      }
      return weights;
    }

    /** Adds the steps along one source's hull, the steepest first. */
    private void addSteps(int source, double[] costs, int[] worstFirst, List<Step> steps) {
      // Only an outcome that is nearer than all costlier ones can lie on the hull.
      IntArrayList candidates = new IntArrayList();
      double nearest = Double.POSITIVE_INFINITY;
      for (int k = 0; costs[worstFirst[k]] > costs[source]; k++) {
        if (distances[source][worstFirst[k]] < nearest) {
          nearest = distances[source][worstFirst[k]];
          candidates.add(worstFirst[k]);
        }
      }
      int first = steps.size();
      while (!candidates.isEmpty()) {
        int to = candidates.popInt();
        int from = steps.size() > first ? steps.get(steps.size() - 1).to : source;
        Step step = step(source, from, to, costs);
        while (steps.size() > first && steps.get(steps.size() - 1).rate <= step.rate) {
          step = step(source, steps.remove(steps.size() - 1).from, to, costs);
        }
        steps.add(step);
      }
    }

    private Step step(int source, int from, int to, double[] costs) {
      double length = distances[source][to] - distances[source][from];
      return new Step(source, from, to, length, (costs[to] - costs[from]) / length);
    }
  }
}
