package org.coppice.benders.integer.tender;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The points of one term that are worth keeping, with their weights in a master's solution. */
record Mixture(List<Share> shares) {
  /**
   * One point.
   *
   * @param value its cost plus the price of its links
   */
  record Share(Term.Point point, double weight, double value) {}

  /** Keeps the points that have weight, and some that nearly had. */
  static Mixture of(List<Share> all, int sparePerLink) {
    int spare = sparePerLink * (1 + all.get(0).point.links().length);
    return new Mixture(
        Stream.concat(
                all.stream().filter(share -> share.weight > 0),
                all.stream()
                    .filter(share -> share.weight == 0)
                    .sorted(Comparator.comparingDouble(Share::value))
                    .limit(spare))
            .toList());
  }

  double cost() {
    double sum = 0;
    for (Share share : shares) {
      sum += share.weight * share.point.cost();
    }
    return sum;
  }

  /** Returns by how much, on average, the points need more of a link than a tender gives. */
  double excess(int link, int direction, double tender) {
    double sum = 0;
    for (Share share : shares) {
      double more = share.point.links()[link] - tender;
      more = direction == 0 ? Math.abs(more) : direction * more;
      sum += more > Term.slack(tender) ? share.weight * more : 0;
    }
    return sum;
  }
}
