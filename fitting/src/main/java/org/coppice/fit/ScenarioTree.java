package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * A scenario tree by nested clustering: the paths of each node are split by k-means on their values
 * in the next period, and each group becomes a child at its mean.
 */
public final class ScenarioTree extends ScenarioGraph {
  /** Chooses how many children each node gets, given the next values of its paths. */
  private interface Branching {
    int[] children(int period, List<double[][]> bundles, double[] spreads);
  }

  private ScenarioTree(Parts parts) {
    super(parts);
  }

  /**
   * Reduces the paths to a tree with at most this many scenarios. It grows by the same factor in
   * each period, and branches where that takes away most error.
   *
   * @throws IllegalArgumentException if there are fewer paths, or nothing in them varies
   */
  public static ScenarioTree reduce(History history, int scenarios) {
    return reduce(history, scenarios, 1);
  }

  /** Reduces as {@link #reduce(History, int)} does, with another seed for the clustering. */
  public static ScenarioTree reduce(History history, int scenarios, long seed) {
    checkArgument(scenarios >= 1, "a tree needs at least one scenario");
    int periods = history.periods().size();
    return grow(
        history,
        DataCheck.byPath(history, scenarios, "a tree of " + scenarios + " scenarios"),
        seed,
        (period, bundles, spreads) -> {
          double factor = Math.pow((double) scenarios / bundles.size(), 1.0 / (periods - period));
          int nodes = (int) Math.min(scenarios, Math.ceil(bundles.size() * factor - 1e-9));
          return share(nodes, bundles, spreads);
        });
  }

  /**
   * Reduces the paths to a tree whose nodes have at most so many children in each period, and one
   * in the periods after those listed.
   */
  public static ScenarioTree withBranches(History history, List<Integer> branches, long seed) {
    checkArgument(
        branches.size() <= history.periods().size() && branches.stream().allMatch(n -> n >= 1),
        "give a positive number of branches for at most %s periods",
        history.periods().size());
    int scenarios = (int) branches.stream().mapToDouble(n -> n).reduce(1, (a, b) -> a * b);
    return grow(
        history,
        DataCheck.byPath(history, scenarios, "a tree of " + scenarios + " scenarios"),
        seed,
        (period, bundles, spreads) ->
            bundles.stream()
                .mapToInt(b -> period < branches.size() ? branches.get(period) : 1)
                .toArray());
  }

  private static ScenarioTree grow(
      History history, List<String> warnings, long seed, Branching branching) {
    int periods = history.periods().size();
    int[][] groups = new int[periods][history.paths().size()];
    double[][][] values = new double[periods][][];
    double[] spreads = Spreads.pooled(history);
    List<int[]> bundles = List.of(history.completePaths(0, periods - 1));
    for (int t = 0; t < periods; t++) {
      int period = t;
      List<double[][]> points =
          bundles.stream()
              .map(b -> Arrays.stream(b).mapToObj(path -> history.at(path, period)))
              .map(next -> next.toArray(double[][]::new))
              .toList();
      int[] children = branching.children(t, points, spreads);
      Arrays.fill(groups[t], Graphs.NONE);
      List<int[]> split = new ArrayList<>();
      List<double[]> centres = new ArrayList<>();
      for (int k = 0; k < bundles.size(); k++) {
        int[] bundle = bundles.get(k);
        Clusters clusters = Clusters.of(points.get(k), spreads, children[k], seed + t);
        for (int[] members : clusters.members()) {
          int[] paths = Arrays.stream(members).map(member -> bundle[member]).toArray();
          Arrays.stream(paths).forEach(path -> groups[period][path] = split.size());
          split.add(paths);
        }
        centres.addAll(Arrays.asList(clusters.centres()));
      }
      values[t] = centres.toArray(double[][]::new);
      bundles = split;
    }
    double[] weights = history.paths().stream().mapToDouble(path -> 1).toArray();
    return new ScenarioTree(new Graphs(history, weights, groups, values).count(false, warnings));
  }

  /** With k centres in d dimensions, a squared error falls about as k to the power of -2/d. */
  private static int[] share(int nodes, List<double[][]> bundles, double[] spreads) {
    double power = -2.0 / Arrays.stream(spreads).filter(spread -> spread > 0).count();
    double[] errors =
        bundles.stream()
            .mapToDouble(points -> Clusters.of(points, spreads, 1, 0).squaredError(points, spreads))
            .toArray();
    int[] children = new int[bundles.size()];
    Arrays.fill(children, 1);
    PriorityQueue<Integer> queue =
        new PriorityQueue<>(
            Comparator.comparingDouble(
                k ->
                    errors[k] * (Math.pow(children[k] + 1, power) - Math.pow(children[k], power))));
    IntStream.range(0, children.length).filter(k -> errors[k] > 0).forEach(queue::add);
    for (int left = nodes - children.length; left > 0 && !queue.isEmpty(); left--) {
      int best = queue.remove();
      if (++children[best] < bundles.get(best).length) {
        queue.add(best);
      }
    }
    return children;
  }
}
