package org.coppice.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;

/**
 * Keeps one point after another, each time the one that most lowers the mean distance from all
 * points to the nearest that is kept.
 */
final class ForwardSelection {
  /** Each candidate is compared with all points, so of very many only some are tried. */
  private static final int CANDIDATES = 2000;

  private record Offer(int point, double gain, int round) {}

  private final double[][] points;
  private final double[] weights;
  private final double[] distances;
  private final int[] nearest;

  ForwardSelection(double[][] points, double[] weights) {
    this.points = points;
    this.weights = weights;
    distances = new double[points.length];
    nearest = new int[points.length];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
  }

  /** Returns the positions of the points that are kept: fewer, if no error is left. */
  int[] select(int count) {
    int tried = (int) Math.min(points.length, Math.max(CANDIDATES, 4L * count));
    int[] candidates = new int[tried];
    Arrays.setAll(candidates, k -> (int) ((long) k * points.length / tried));
    double[] errors = Arrays.stream(candidates).parallel().mapToDouble(this::errorWith).toArray();
    int[] kept = new int[count];
    kept[0] =
        candidates[
            IntStream.range(0, tried)
                .boxed()
                .min(Comparator.comparingDouble(k -> errors[k]))
                .orElseThrow()];
    double error = keep(kept[0], 0);
    // A gain only falls as points are kept, so an old one bounds the new.
    PriorityQueue<Offer> offers =
        new PriorityQueue<>(
            Comparator.comparingDouble((Offer o) -> -o.gain).thenComparingInt(Offer::point));
    Arrays.stream(candidates).forEach(k -> offers.add(new Offer(k, Double.POSITIVE_INFINITY, 0)));
    int size = 1;
    while (size < count && offers.element().gain > 0) {
      Offer best = offers.remove();
      if (best.round == size) {
        kept[size] = best.point;
        error = keep(best.point, size++);
      } else {
        offers.add(new Offer(best.point, error - errorWith(best.point), size));
      }
    }
    return Arrays.copyOf(kept, size);
  }

  /** Returns which of the kept points is nearest to a point. */
  int nearest(int point) {
    return nearest[point];
  }

  private double errorWith(int candidate) {
    double sum = 0;
    for (int k = 0; k < points.length; k++) {
      sum += weights[k] * Math.min(distances[k], MathArrays.distance(points[k], points[candidate]));
    }
    return sum;
  }

  private double keep(int point, int position) {
    for (int k = 0; k < points.length; k++) {
      double distance = MathArrays.distance(points[k], points[point]);
      if (distance < distances[k]) {
        distances[k] = distance;
        nearest[k] = position;
      }
    }
    return errorWith(point);
  }
}
