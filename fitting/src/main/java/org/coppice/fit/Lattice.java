package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A Markov chain with a few nodes in each period. The nodes are the means of k-means clusters of
 * the period's observations, and the transitions are counted along the paths.
 */
public final class Lattice extends ScenarioGraph {
  /** The units in which each period was clustered. */
  private final double[][] spreads;

  private Lattice(Parts parts, double[][] spreads) {
    super(parts);
    this.spreads = spreads;
  }

  /** Fits a lattice whose number of nodes is the cube root of the number of paths. */
  public static Lattice fit(History history) {
    return fit(history, usualNodes(history));
  }

  /** Returns the number of nodes that {@link #fit(History)} takes. */
  public static int usualNodes(History history) {
    return (int) Math.max(2, Math.round(Math.cbrt(history.paths().size())));
  }

  /**
   * Fits a lattice with this many nodes in each period, or fewer if it has fewer different values.
   *
   * @throws IllegalArgumentException if there is too little data, or nothing in it varies
   */
  public static Lattice fit(History history, int nodes) {
    return fit(history, nodes, 1);
  }

  /** Fits as {@link #fit(History, int)} does, with another seed for the clustering. */
  public static Lattice fit(History history, int nodes, long seed) {
    checkArgument(nodes >= 1, "a lattice needs at least one node in each period");
    List<String> warnings =
        DataCheck.byPeriod(history, 2L * nodes, "a lattice of " + nodes + " nodes");
    int periods = history.periods().size();
    int paths = history.paths().size();
    int[][] groups = new int[periods][paths];
    double[][][] values = new double[periods][][];
    double[][] spreads = new double[periods][];
    for (int t = 0; t < periods; t++) {
      int period = t;
      int[] known = history.completePaths(t, t);
      double[][] points =
          Arrays.stream(known).mapToObj(path -> history.at(path, period)).toArray(double[][]::new);
      spreads[t] = Spreads.of(points);
      Clusters clusters = Clusters.of(points, spreads[t], nodes, seed + t);
      Arrays.fill(groups[t], Graphs.NONE);
      for (int group = 0; group < clusters.count(); group++) {
        for (int member : clusters.members()[group]) {
          groups[t][known[member]] = group;
        }
      }
      values[t] = clusters.centres();
    }
    int widest = Arrays.stream(values).mapToInt(period -> period.length).max().orElseThrow();
    if ((periods > 1 || history.isConsecutive()) && paths < (long) widest * widest) {
      warnings.add(
          paths
              + " paths are few for the transitions between "
              + widest
              + " nodes, so the lattice will foresee more than can be known; take fewer nodes, and"
              + " judge the policy on paths that are held out");
    }
    double[] weights = IntStream.range(0, paths).mapToDouble(path -> 1).toArray();
    return new Lattice(
        new Graphs(history, weights, groups, values).count(history.isConsecutive(), warnings),
        spreads);
  }

  /**
   * Returns the same lattice, starting in the period after a history's last observation, from the
   * node nearest to that. Otherwise it starts in the first period, with nothing known.
   */
  public Lattice continuing(History recent) {
    Continuation end = Continuation.of(this, recent);
    double[] last = end.lag(1);
    int period = Math.floorMod(end.period() - 1, periods().size());
    Point nearest =
        Collections.min(
            nodes(period),
            Comparator.comparingDouble(
                node -> Spreads.square(last, Doubles.toArray(node.values()), spreads[period])));
    return new Lattice(
        new Parts(
            series(),
            periods(),
            parts.nodes(),
            end.period(),
            nearest.successors(),
            error(),
            warnings()),
        spreads);
  }
}
