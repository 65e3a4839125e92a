package org.coppice.fit;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;

/**
 * Some of a history's paths, each with the probability of all those that are nearest to it. Its
 * {@link #error} is the Kantorovich distance to the history. The scenarios never branch, so they
 * suit a program that learns a whole path in one stage: see {@link #distribution}.
 */
public final class ScenarioSet extends ScenarioGraph {
  private final List<String> paths;

  private ScenarioSet(Parts parts, List<String> paths) {
    super(parts);
    this.paths = paths;
  }

  /**
   * Keeps at most this many paths, by the fast forward selection of Heitsch and Römisch.
   *
   * @throws IllegalArgumentException if there are fewer paths, or nothing in them varies
   */
  public static ScenarioSet reduce(History history, int scenarios) {
    return reduce(history, history.paths().stream().mapToDouble(path -> 1).toArray(), scenarios);
  }

  /** Reduces paths that are not equally likely, given a positive weight for each. */
  public static ScenarioSet reduce(History history, double[] weights, int scenarios) {
    checkArgument(scenarios >= 1, "a set needs at least one scenario");
    checkArgument(
        weights.length == history.paths().size()
            && Arrays.stream(weights).allMatch(weight -> weight > 0 && Double.isFinite(weight)),
        "each of the %s paths needs a positive weight",
        history.paths().size());
    List<String> warnings =
        DataCheck.byPath(history, scenarios, "a set of " + scenarios + " scenarios");
    int periods = history.periods().size();
    int[] complete = history.completePaths(0, periods - 1);
    double[] spreads = Spreads.relative(history);
    ForwardSelection selection =
        new ForwardSelection(
            Arrays.stream(complete)
                .mapToObj(k -> flat(history, k, spreads))
                .toArray(double[][]::new),
            Arrays.stream(complete).mapToDouble(path -> weights[path]).toArray());
    int[] kept = Arrays.stream(selection.select(scenarios)).map(k -> complete[k]).toArray();
    int[] group = new int[weights.length];
    Arrays.fill(group, Graphs.NONE);
    IntStream.range(0, complete.length).forEach(k -> group[complete[k]] = selection.nearest(k));
    int[][] groups = new int[periods][];
    Arrays.fill(groups, group);
    double[][][] values = new double[periods][][];
    Arrays.setAll(
        values, t -> Arrays.stream(kept).mapToObj(k -> history.at(k, t)).toArray(double[][]::new));
    return new ScenarioSet(
        new Graphs(history, weights, groups, values).count(false, warnings),
        Arrays.stream(kept).mapToObj(history.paths()::get).toList());
  }

  /** Returns the names of the paths that are kept, in the order of each period's nodes. */
  public List<String> paths() {
    return paths;
  }

  /**
   * Returns the scenarios as the outcomes of one stage.
   *
   * @param changes takes a path's values, by period and series
   */
  public DiscreteDistribution distribution(Function<double[][], Outcome> changes) {
    return Distribution.discrete(
        IntStream.range(0, paths.size()).mapToObj(this::values).map(changes).toList(),
        nodes(0).stream().mapToDouble(Point::probability).toArray());
  }

  private double[][] values(int scenario) {
    return parts.nodes().stream()
        .map(period -> Doubles.toArray(period.get(scenario).values()))
        .toArray(double[][]::new);
  }

  private static double[] flat(History history, int path, double[] spreads) {
    int width = spreads.length;
    double[] point = new double[history.periods().size() * width];
    Arrays.setAll(
        point,
        k ->
            spreads[k % width] > 0
                ? history.value(path, k / width, k % width) / spreads[k % width]
                : 0);
    return point;
  }
}
