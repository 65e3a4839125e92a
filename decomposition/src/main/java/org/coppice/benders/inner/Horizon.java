package org.coppice.benders.inner;

import java.util.Arrays;
import java.util.List;

/**
 * How many stages lie ahead of each fork, when each counts with its discount and its risk weight.
 */
final class Horizon {
  /** Enough for a discount of 0.99999 a cycle. */
  private static final int MOST_ROUNDS = 200_000;

  /** Each is at least 1 plus the measure of those that follow. */
  private final double[] steps;

  Horizon(Forks forks) {
    steps = new double[forks.all.size()];
    int rounds = 0;
    do {
      for (List<Fork> stage : forks.backward) {
        stage.forEach(fork -> steps[fork.id()] = 1 + ahead(fork));
      }
      if (++rounds > MOST_ROUNDS) {
        throw new IllegalArgumentException(
            "the cycle's costs would add up for ever, or nearly: its discount is too close to 1, or"
                + " the risk measure puts all weight on paths that have none; give every way round"
                + " the cycle a discount of 0.99999 or less");
      }
    } while (forks.isCyclic()
        && forks.all.stream().anyMatch(fork -> ahead(fork) > steps[fork.id()] - 0.5));
    if (forks.isCyclic()) {
      Arrays.setAll(steps, id -> 2 * steps[id]);
    }
  }

  double of(Fork fork) {
    return steps[fork.id()];
  }

  double longest() {
    return Arrays.stream(steps).max().orElse(1);
  }

  private double ahead(Fork fork) {
    double[] next =
        Arrays.stream(fork.children())
            .mapToDouble(child -> child.next() == Fork.END ? 0 : steps[child.next()])
            .toArray();
    return Arrays.stream(next).allMatch(one -> one == next[0])
        ? fork.discount() * next[0]
        : fork.farRisk().value(fork.probabilities(), next);
  }
}
