package org.coppice.benders.integer.space;

import java.util.Arrays;
import org.coppice.internal.Block;

/** Tightens a block's bounds by what each row implies, given the bounds of its other columns. */
public final class Propagation {
  private static final int ROUNDS = 4;
  private static final double TOLERANCE = 1e-6;

  /** An implied bound is not taken from a sum so large that its rounding would show. */
  private static final double LARGEST_SUM = 1e7;

  private final Block block;
  private final double[] lower;
  private final double[] upper;
  private boolean changed = true;
  private boolean feasible = true;

  private Propagation(Block block, double[] lower, double[] upper) {
    this.block = block;
    this.lower = lower;
    this.upper = upper;
  }

  /**
   * Tightens bounds in place, and returns false if that shows some row to be out of reach.
   *
   * @param lower the bounds of the block's columns, and then those of the incoming state
   */
  public static boolean tighten(Block block, double[] lower, double[] upper) {
    Propagation bounds = new Propagation(block, lower, upper);
    for (int round = 0; round < ROUNDS && bounds.changed && bounds.feasible; round++) {
      bounds.changed = false;
      for (int row = 0; row < block.rows(); row++) {
        bounds.use(row, 1, block.rowUpper(row, 0));
        bounds.use(row, -1, -block.rowLower(row, 0));
      }
    }
    return bounds.feasible;
  }

  /** Returns a box that holds every state which can leave a block. It is never empty. */
  static Box outgoing(Block block, Box incoming) {
    double[] lower = Arrays.copyOf(block.lower, block.columns() + block.incoming);
    double[] upper = Arrays.copyOf(block.upper, lower.length);
    System.arraycopy(incoming.lower(), 0, lower, block.columns(), block.incoming);
    System.arraycopy(incoming.upper(), 0, upper, block.columns(), block.incoming);
    for (int j : block.integers.stream().toArray()) {
      lower[j] = Math.ceil(lower[j] - TOLERANCE);
      upper[j] = Math.floor(upper[j] + TOLERANCE);
    }
    tighten(block, lower, upper);
    int[] columns = block.outgoing;
    return new Box(
        Arrays.stream(columns).mapToDouble(j -> Math.min(lower[j], upper[j]) + 0.0).toArray(),
        Arrays.stream(columns).mapToDouble(j -> Math.max(lower[j], upper[j]) + 0.0).toArray());
  }

  /** Uses {@code sign * row <= limit}. */
  private void use(int row, int sign, double limit) {
    if (limit == Double.POSITIVE_INFINITY) {
      return;
    }
    double sum = 0;
    double size = Math.abs(limit);
    int unlimited = 0;
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      double least = least(entry, sign);
      if (Double.isFinite(least)) {
        sum += least;
        size += Math.abs(least);
      } else {
        unlimited++;
      }
    }
    feasible &= unlimited > 0 || sum - limit <= TOLERANCE * (1 + size);
    for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
      double value = sign * block.value[entry];
      double own = least(entry, sign);
      boolean limited = Double.isFinite(own);
      if (block.column[entry] >= 0
          && unlimited == (limited ? 0 : 1)
          && size < LARGEST_SUM * Math.abs(value)) {
        imply(block.column[entry], value, limit - sum + (limited ? own : 0));
      }
    }
  }

  /** Uses {@code value * column <= room}. An integer loses no value that an LP would accept. */
  private void imply(int column, double value, double room) {
    boolean integer = block.integers.get(column);
    double slack = TOLERANCE * (1 + 1 / Math.abs(value));
    double bound = room / value;
    if (value > 0 && bound < upper[column] - slack) {
      bound = integer ? Math.floor(bound + slack) : bound;
      upper[column] = Math.max(lower[column], bound);
      changed = true;
    } else if (value < 0 && bound > lower[column] + slack) {
      bound = integer ? Math.ceil(bound - slack) : bound;
      lower[column] = Math.min(upper[column], bound);
      changed = true;
    }
  }

  private double least(int entry, int sign) {
    int column = block.column[entry];
    double value = sign * block.value[entry];
    int j = column < 0 ? block.columns() + ~column : column;
    return value == 0 ? 0 : value * (value > 0 ? lower[j] : upper[j]);
  }
}
