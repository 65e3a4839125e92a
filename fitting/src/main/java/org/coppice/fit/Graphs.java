package org.coppice.fit;

import com.google.common.collect.ImmutableSortedMap;
import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.coppice.fit.ScenarioGraph.Point;

/** Makes a graph of a history whose paths have been put into groups in each period. */
final class Graphs {
  /** The group of a path that is left out. */
  static final int NONE = -1;

  private final History history;
  private final double[] weights;
  private final int[][] groups;
  private final double[][][] values;

  /**
   * Takes the groups.
   *
   * @param weights one for each path
   * @param groups by period and path
   * @param values by period, group and series
   */
  Graphs(History history, double[] weights, int[][] groups, double[][][] values) {
    this.history = history;
    this.weights = weights;
    this.groups = groups;
    this.values = values;
  }

  /** Returns the graph, whose transitions are counted from one path into the next if it repeats. */
  ScenarioGraph.Parts count(boolean repeats, List<String> warnings) {
    int periods = groups.length;
    List<List<Point>> nodes = new ArrayList<>();
    for (int t = 0; t < periods; t++) {
      Map<Integer, Double> shares = shares(t);
      boolean last = t == periods - 1;
      Map<Integer, Double> anywhere = last && !repeats ? Map.of() : shares((t + 1) % periods);
      List<Map<Integer, Double>> counts = transitions(t, last && !repeats);
      List<Point> points = new ArrayList<>();
      for (int k = 0; k < values[t].length; k++) {
        // Missing values can hide all that has followed a node.
        Map<Integer, Double> onward = counts.get(k).isEmpty() ? anywhere : scaled(counts.get(k));
        points.add(new Point(Doubles.asList(values[t][k]), shares.getOrDefault(k, 0.0), onward));
      }
      nodes.add(List.copyOf(points));
    }
    return new ScenarioGraph.Parts(
        history.series(),
        history.periods(),
        List.copyOf(nodes),
        0,
        marginal(nodes.get(0)),
        error(),
        List.copyOf(warnings));
  }

  static Map<Integer, Double> marginal(List<Point> nodes) {
    Map<Integer, Double> chances = new TreeMap<>();
    IntStream.range(0, nodes.size()).forEach(k -> chances.put(k, nodes.get(k).probability()));
    return ImmutableSortedMap.copyOf(chances);
  }

  private Map<Integer, Double> shares(int period) {
    Map<Integer, Double> counts = new TreeMap<>();
    for (int path = 0; path < weights.length; path++) {
      counts.merge(groups[period][path], weights[path], Double::sum);
    }
    counts.remove(NONE);
    return scaled(counts);
  }

  private List<Map<Integer, Double>> transitions(int period, boolean ends) {
    List<Map<Integer, Double>> counts = new ArrayList<>();
    IntStream.range(0, values[period].length).forEach(k -> counts.add(new TreeMap<>()));
    int shift = (period + 1) / groups.length;
    for (int path = 0; !ends && path + shift < weights.length; path++) {
      int from = groups[period][path];
      int to = groups[(period + 1) % groups.length][path + shift];
      if (from != NONE && to != NONE) {
        counts.get(from).merge(to, weights[path], Double::sum);
      }
    }
    return counts;
  }

  private static Map<Integer, Double> scaled(Map<Integer, Double> counts) {
    double sum = counts.values().stream().mapToDouble(count -> count).sum();
    counts.replaceAll((node, count) -> count / sum);
    return counts;
  }

  private double error() {
    double[] scales = Spreads.relative(history);
    double sum = 0;
    double total = 0;
    for (int path = 0; path < weights.length; path++) {
      double square = 0;
      int periods = 0;
      for (int t = 0; t < groups.length; t++) {
        if (groups[t][path] != NONE) {
          square += Spreads.square(history.at(path, t), values[t][groups[t][path]], scales);
          periods++;
        }
      }
      if (periods > 0) {
        sum += weights[path] * Math.sqrt(square * groups.length / periods);
        total += weights[path];
      }
    }
    return sum / total;
  }
}
