package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableSortedMap;
import com.google.common.primitives.Doubles;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.coppice.fit.csv.Numbering;
import org.coppice.model.ProgramBuilder;

/** A fit that has some nodes in each period, and transitions between them. */
public abstract sealed class ScenarioGraph implements Fit
    permits Lattice, ScenarioTree, ScenarioSet {
  /**
   * A node.
   *
   * @param values one for each series
   * @param probability the share of the history's paths that it stands for
   * @param successors the probabilities of the next period's nodes, by their positions
   */
  public record Point(List<Double> values, double probability, Map<Integer, Double> successors) {
    /** Copies its arguments. */
    public Point {
      values = List.copyOf(values);
      successors = ImmutableSortedMap.copyOf(successors);
    }
  }

  /** All that a graph consists of. */
  record Parts(
      List<String> series,
      List<String> periods,
      List<List<Point>> nodes,
      int firstPeriod,
      Map<Integer, Double> start,
      double error,
      List<String> warnings) {}

  final Parts parts;

  ScenarioGraph(Parts parts) {
    this.parts = parts;
  }

  @Override
  public final List<String> series() {
    return parts.series;
  }

  @Override
  public final List<String> periods() {
    return parts.periods;
  }

  @Override
  public final boolean repeats() {
    return !nodes(periods().size() - 1).get(0).successors.isEmpty();
  }

  @Override
  public final int firstPeriod() {
    return parts.firstPeriod;
  }

  @Override
  public final List<String> warnings() {
    return parts.warnings;
  }

  /** Returns the nodes of a period, from 0. */
  public final List<Point> nodes(int period) {
    return parts.nodes.get(period);
  }

  /** Returns the probabilities of the nodes of {@link #firstPeriod}, by their positions. */
  public final Map<Integer, Double> start() {
    return parts.start;
  }

  /**
   * Returns the mean Euclidean distance between a path of the history and the nodes that stand for
   * it. It is in the units of the first series that varies, to whose spread the others are scaled.
   */
  public final double error() {
    return parts.error;
  }

  @Override
  public final History sample(int paths, long seed) {
    checkArgument(paths >= 1, "there must be at least one path");
    RandomGenerator random = new SplittableRandom(seed);
    double[][][] values = new double[paths][periods().size()][];
    Map<Integer, Double> next = Map.of();
    for (double[][] path : values) {
      next = next.isEmpty() ? Graphs.marginal(nodes(0)) : next;
      for (int t = 0; t < path.length; t++) {
        Point node = nodes(t).get(draw(next, random));
        path[t] = Doubles.toArray(node.values);
        next = node.successors;
      }
    }
    return new History(series(), Numbering.upTo(paths), periods(), values, repeats());
  }

  @Override
  public final Feed feed(ProgramBuilder model) {
    return new Feed(this, model, new GraphUnrolling(this));
  }

  private static int draw(Map<Integer, Double> chances, RandomGenerator random) {
    double rest = random.nextDouble();
    int drawn = 0;
    for (Map.Entry<Integer, Double> chance : chances.entrySet()) {
      drawn = rest >= 0 ? chance.getKey() : drawn;
      rest -= chance.getValue();
    }
    return drawn;
  }
}
