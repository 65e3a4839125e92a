package org.coppice.benders.inner;

import java.util.Arrays;
import java.util.List;
import org.coppice.internal.Block;
import org.coppice.internal.Tolerances;
import org.coppice.model.Outcome;

/** Bounds on each component of a state. They may be infinite. */
record Box(double[] lower, double[] upper) {

  private static final int ROUNDS = 3;

  static Box everywhere(int dimension) {
    return filled(dimension, Double.POSITIVE_INFINITY);
  }

  private static Box nowhere(int dimension) {
    return filled(dimension, Double.NEGATIVE_INFINITY);
  }

  private static Box filled(int dimension, double reach) {
    Box box = new Box(new double[dimension], new double[dimension]);
    Arrays.fill(box.lower, -reach);
    Arrays.fill(box.upper, reach);
    return box;
  }

  /** Returns whether a bound is one that a vertex can be placed at. */
  static boolean isNear(double bound) {
    return Math.abs(bound) < Tolerances.LOOSE_BOUND;
  }

  /**
   * Returns for each fork a box around all states that can reach it from a first stage. On a cycle
   * the boxes start without bounds and shrink, so they hold after any number of rounds.
   */
  static Box[] reachable(Forks forks, Outcome firstStage) {
    Box[] boxes = forks.all.stream().map(fork -> everywhere(fork.dimension())).toArray(Box[]::new);
    for (int round = 0; round < (forks.isCyclic() ? ROUNDS : 1); round++) {
      Box[] found = none(forks);
      found[0].include(exits(forks.scaled.block(0, firstStage), everywhere(0)));
      List<Fork> closing = forks.isCyclic() ? forks.backward.get(0) : List.of();
      for (Fork fork : closing) {
        spread(forks, fork, boxes[fork.id()], found);
      }
      for (Fork fork : forks.all.subList(0, forks.all.size() - closing.size())) {
        spread(forks, fork, found[fork.id()], found);
      }
      boxes = found;
    }
    return boxes;
  }

  /** Returns for each fork a box around all states that any fork can send it, from any state. */
  static Box[] ofExits(Forks forks) {
    Box[] found = none(forks);
    forks.all.forEach(fork -> spread(forks, fork, everywhere(fork.dimension()), found));
    return found;
  }

  private static Box[] none(Forks forks) {
    return forks.all.stream().map(fork -> nowhere(fork.dimension())).toArray(Box[]::new);
  }

  private static void spread(Forks forks, Fork fork, Box incoming, Box[] found) {
    for (Fork.Child child : fork.children()) {
      if (child.next() != Fork.END) {
        found[child.next()].include(
            exits(forks.scaled.block(fork.stage(), child.outcome()), incoming));
      }
    }
  }

  boolean isBounded(int component) {
    return lower[component] > Double.NEGATIVE_INFINITY
        && upper[component] < Double.POSITIVE_INFINITY;
  }

  private void include(Box other) {
    Arrays.setAll(lower, k -> Math.min(lower[k], other.lower[k]));
    Arrays.setAll(upper, k -> Math.max(upper[k], other.upper[k]));
  }

  /** Tightens a block's bounds row by row, and returns those of its outgoing state. */
  static Box exits(Block block, Box incoming) {
    for (int round = 0; round < ROUNDS; round++) {
      for (int row = 0; row < block.rows(); row++) {
        tighten(block, row, 1, block.rowUpper(row, 0), incoming);
        tighten(block, row, -1, -block.rowLower(row, 0), incoming);
      }
    }
    return new Box(
        Arrays.stream(block.outgoing).mapToDouble(j -> block.lower[j]).toArray(),
        Arrays.stream(block.outgoing).mapToDouble(j -> block.upper[j]).toArray());
  }

  /** Uses that {@code sign} times a row is at most {@code limit}. */
  private static void tighten(Block block, int row, int sign, double limit, Box incoming) {
    double slack = limit;
    int unbounded = 0;
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      double least = least(block, entry, sign, incoming);
      unbounded += Double.isFinite(least) ? 0 : 1;
      slack -= Double.isFinite(least) ? least : 0;
    }
    if (unbounded > 1 || !Double.isFinite(slack)) {
      return;
    }
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      int j = block.column[entry];
      double factor = sign * block.value[entry];
      double least = least(block, entry, sign, incoming);
      if (j >= 0 && factor != 0 && Double.isFinite(least) == (unbounded == 0)) {
        double bound = (slack + (unbounded == 0 ? least : 0)) / factor;
        if (factor > 0) {
          block.upper[j] = Math.max(block.lower[j], Math.min(block.upper[j], bound));
        } else {
          block.lower[j] = Math.min(block.upper[j], Math.max(block.lower[j], bound));
        }
      }
    }
  }

  /** Returns the least that a term can be. A loose bound would swamp the others in the sum. */
  private static double least(Block block, int entry, int sign, Box incoming) {
    int j = block.column[entry];
    double factor = sign * block.value[entry];
    double low = j < 0 ? incoming.lower[~j] : block.lower[j];
    double high = j < 0 ? incoming.upper[~j] : block.upper[j];
    double end = factor > 0 ? low : high;
    return factor == 0 ? 0 : isNear(end) ? factor * end : Double.NEGATIVE_INFINITY;
  }
}
