package org.coppice.benders.integer.space;

import java.util.Arrays;
import org.coppice.internal.Block;

/** Tightens a block's bounds by what each row implies, given the bounds of its other columns. */
final class Propagation {
  private static final int ROUNDS = 4;
  private static final double TOLERANCE = 1e-6;

  /** An implied bound is not taken from a sum so large that its rounding would show. */
  private static final double LARGEST_SUM = 1e7;

  private final Block block;
  private final Box incoming;
  private final double[] lower;
  private final double[] upper;

  private Propagation(Block block, Box incoming) {
    this.block = block;
    this.incoming = incoming;
    lower = block.lower.clone();
    upper = block.upper.clone();
  }

  /** Returns a box that holds every state which can leave a block. It is never empty. */
  static Box outgoing(Block block, Box incoming) {
    Propagation bounds = new Propagation(block, incoming);
    for (int round = 0; round < ROUNDS; round++) {
      for (int row = 0; row < block.rows(); row++) {
        bounds.tighten(row, 1, block.rowUpper(row, 0));
        bounds.tighten(row, -1, -block.rowLower(row, 0));
      }
      block.integers.stream().forEach(bounds::round);
    }
    return new Box(
        Arrays.stream(block.outgoing)
            .mapToDouble(j -> Math.min(bounds.lower[j], bounds.upper[j]) + 0.0)
            .toArray(),
        Arrays.stream(block.outgoing)
            .mapToDouble(j -> Math.max(bounds.lower[j], bounds.upper[j]) + 0.0)
            .toArray());
  }

  private void round(int column) {
    lower[column] = Math.ceil(lower[column] - TOLERANCE);
    upper[column] = Math.floor(upper[column] + TOLERANCE);
  }

  /** Uses {@code sign * row <= limit}. */
  private void tighten(int row, int sign, double limit) {
    double sum = 0;
    double size = Math.abs(limit);
    int unlimited = 0;
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      double least = least(entry, sign);
      unlimited += Double.isFinite(least) ? 0 : 1;
      sum += Double.isFinite(least) ? least : 0;
      size += Double.isFinite(least) ? Math.abs(least) : 0;
    }
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      int column = block.column[entry];
      double value = sign * block.value[entry];
      double own = least(entry, sign);
      if (column < 0
          || unlimited > (Double.isFinite(own) ? 0 : 1)
          || size >= LARGEST_SUM * Math.abs(value)) {
        continue;
      }
      double bound = (limit - sum + (Double.isFinite(own) ? own : 0)) / value;
      if (value > 0 && bound < upper[column] - TOLERANCE) {
        upper[column] = bound;
      } else if (value < 0 && bound > lower[column] + TOLERANCE) {
        lower[column] = bound;
      }
    }
  }

  private double least(int entry, int sign) {
    int column = block.column[entry];
    double value = sign * block.value[entry];
    if (value == 0) {
      return 0;
    }
    return column < 0
        ? value * (value > 0 ? incoming.lower() : incoming.upper())[~column]
        : value * (value > 0 ? lower : upper)[column];
  }
}
