package org.coppice.benders.inner;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.internal.Block;
import org.coppice.internal.Risk;

/**
 * Tells whether the discounted worth of the state fades to zero under every policy. Only then may a
 * lower bound put a price on a component that has no limit.
 */
final class Fading {
  private Fading() {}

  /**
   * Bounds the factor by which each child can multiply the priced components, and checks that the
   * discounted products of those factors have a finite sum.
   *
   * @param prices of each fork's state
   * @param exits boxes around the states that reach each fork
   */
  static boolean isCertain(
      Forks forks,
      List<Risk.Weighting> weightings,
      double[][] prices,
      Box[] exits,
      double horizon) {
    int start = forks.scaled.program().cycle().orElseThrow().firstStage();
    List<Fork> recurring =
        forks.backward.stream()
            .flatMap(List::stream)
            .filter(fork -> fork.stage() >= start)
            .toList();
    double[][] factors = new double[prices.length][];
    for (Fork fork : recurring) {
      double[] weights = weightings.get(fork.id()).weights();
      factors[fork.id()] =
          IntStream.range(0, fork.size())
              .mapToDouble(
                  k -> weights[k] == 0 ? 0 : weights[k] * growth(forks, fork, k, prices, exits))
              .toArray();
    }
    double[] sums = new double[prices.length];
    for (int round = 0; round < 20 * (horizon + 5); round++) {
      recurring.forEach(fork -> sums[fork.id()] = 1 + ahead(fork, factors[fork.id()], sums));
      if (recurring.stream()
          .allMatch(
              fork ->
                  sums[fork.id()] < 1e12
                      && ahead(fork, factors[fork.id()], sums) <= sums[fork.id()] - 0.5)) {
        return true;
      }
    }
    return false;
  }

  private static double ahead(Fork fork, double[] factors, double[] sums) {
    return IntStream.range(0, fork.size())
        .filter(k -> factors[k] > 0)
        .mapToDouble(k -> factors[k] * sums[fork.children()[k].next()])
        .sum();
  }

  private static double growth(
      Forks forks, Fork fork, int position, double[][] prices, Box[] exits) {
    Fork.Child child = fork.children()[position];
    if (child.next() == Fork.END) {
      return 0;
    }
    double[] reach = new double[fork.dimension()];
    Arrays.setAll(
        reach,
        k ->
            exits[fork.id()].isBounded(k)
                ? 0
                : prices[fork.id()][k] != 0 ? 1 : Double.POSITIVE_INFINITY);
    Block block = forks.scaled.block(fork.stage(), child.outcome());
    Arrays.setAll(block.lower, j -> InnerLp.far(block.lower[j]));
    Arrays.setAll(block.upper, j -> InnerLp.far(block.upper[j]));
    Arrays.setAll(block.range, row -> InnerLp.far(block.range[row]));
    // A right-hand side that stands for no limit stays one.
    Arrays.setAll(
        block.rhs,
        row ->
            Double.isFinite(block.rowLower(row, 0)) || Double.isFinite(block.rowUpper(row, 0))
                ? 0
                : block.rhs[row]);
    Box out = Box.exits(block, new Box(Arrays.stream(reach).map(one -> -one).toArray(), reach));
    return IntStream.range(0, block.outgoing.length)
        .filter(k -> prices[child.next()][k] != 0 && !exits[child.next()].isBounded(k))
        .mapToDouble(k -> Math.max(-out.lower()[k], out.upper()[k]))
        .reduce(0, Math::max);
  }
}
