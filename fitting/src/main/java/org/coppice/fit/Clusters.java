package org.coppice.fit;

import com.google.common.primitives.Doubles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.clustering.Clusterable;
import org.hipparchus.clustering.KMeansPlusPlusClusterer;
import org.hipparchus.clustering.distance.EuclideanDistance;
import org.hipparchus.random.Well19937c;

/**
 * Points in groups, by k-means. The groups are ordered by their centres.
 *
 * @param members the positions of each group's points
 * @param centres each group's mean
 */
record Clusters(int[][] members, double[][] centres) {
  private static final int ITERATIONS = 100;
  private static final int MOST_STARTS = 10;

  /** Few points need several starts to escape a bad optimum, and can afford them. */
  private static final long DISTANCES_PER_ROUND = 100_000;

  private record Scaled(int position, double[] point) implements Clusterable {
    @Override
    public double[] getPoint() {
      return point;
    }
  }

  /** Returns at most {@code count} groups. Distances are in units of the spreads. */
  static Clusters of(double[][] points, double[] spreads, int count, long seed) {
    Map<List<Double>, List<Scaled>> equal = new LinkedHashMap<>();
    List<Scaled> all = new ArrayList<>();
    for (double[] point : points) {
      double[] scaled = new double[spreads.length];
      Arrays.setAll(scaled, k -> spreads[k] > 0 ? (point[k] - points[0][k]) / spreads[k] + 0.0 : 0);
      Scaled one = new Scaled(all.size(), scaled);
      all.add(one);
      equal.computeIfAbsent(Doubles.asList(scaled), unused -> new ArrayList<>()).add(one);
    }
    if (count == 1 || equal.size() <= count) {
      return ordered(points, count == 1 ? List.of(all) : List.copyOf(equal.values()));
    }
    KMeansPlusPlusClusterer<Scaled> means =
        new KMeansPlusPlusClusterer<>(
            count, ITERATIONS, new EuclideanDistance(), new Well19937c(seed));
    long starts = Math.min(MOST_STARTS, 1 + DISTANCES_PER_ROUND / ((long) count * points.length));
    return IntStream.range(0, (int) starts)
        .mapToObj(k -> means.cluster(all).stream().map(cluster -> cluster.getPoints()).toList())
        .map(groups -> ordered(points, groups))
        .min(Comparator.comparingDouble(clusters -> clusters.squaredError(points, spreads)))
        .orElseThrow();
  }

  int count() {
    return members.length;
  }

  double squaredError(double[][] points, double[] spreads) {
    double sum = 0;
    for (int group = 0; group < members.length; group++) {
      for (int member : members[group]) {
        sum += Spreads.square(points[member], centres[group], spreads);
      }
    }
    return sum;
  }

  private static Clusters ordered(double[][] points, List<List<Scaled>> groups) {
    int[][] members =
        groups.stream()
            .filter(group -> !group.isEmpty())
            .map(group -> group.stream().mapToInt(Scaled::position).toArray())
            .sorted(Comparator.comparing(group -> mean(points, group), Arrays::compare))
            .toArray(int[][]::new);
    return new Clusters(
        members, Arrays.stream(members).map(group -> mean(points, group)).toArray(double[][]::new));
  }

  /** Equal values have exactly that mean. */
  private static double[] mean(double[][] points, int[] group) {
    double[] first = points[group[0]];
    double[] mean = new double[first.length];
    Arrays.setAll(
        mean,
        k ->
            first[k]
                + Arrays.stream(group).mapToDouble(n -> points[n][k] - first[k]).sum()
                    / group.length);
    return mean;
  }
}
