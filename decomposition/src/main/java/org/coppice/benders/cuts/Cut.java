package org.coppice.benders.cuts;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.coppice.internal.Rounding;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LinearProgram;

/**
 * An affine function of a state. An optimality cut lies below the value of its group everywhere. A
 * feasibility cut is at most zero at every state from which the group can go on.
 */
public record Cut(double intercept, double[] slope, boolean feasibility) implements Serializable {

  /** Returns the cut that has this value and slope at a state. It takes the slope over. */
  public static Cut through(double[] state, double value, double[] slope, boolean feasibility) {
    double intercept = value;
    for (int k = 0; k < state.length; k++) {
      intercept -= slope[k] * state[k];
    }
    return new Cut(intercept, slope, feasibility);
  }

  /**
   * Returns the cut {@link #through} a point, less what rounding there may have added. A slope that
   * cancellation has left over is dropped if the intercept can pay for it without showing.
   *
   * @param value the objective of the duals that gave the slope
   * @param size how large the terms of {@code value} are
   */
  public static Cut safelyBelow(
      double[] state, double value, double size, double[] slope, boolean feasibility) {
    double terms = size;
    for (int k = 0; k < state.length; k++) {
      terms += Math.abs(slope[k] * state[k]);
    }
    // A wider margin would let the parent stray into a penalty, or hide a violation from it.
    double margin = Rounding.narrowMargin(terms);
    double affordable = (Tolerances.RELATIVE_GAIN * Math.abs(value) + Tolerances.ABSOLUTE_GAIN) / 2;
    double paid = 0;
    double[] kept = slope.clone();
    for (int k = 0; k < state.length; k++) {
      double price = Math.abs(slope[k]) * (Math.abs(state[k]) + Tolerances.REACH);
      if (paid + price <= affordable) {
        paid += price;
        kept[k] = 0;
      }
    }
    return through(state, value - margin - paid, kept, feasibility);
  }

  /** Returns whether another cut has the same numbers, the signs of zeros apart. */
  public boolean isSameAs(Cut other) {
    return intercept == other.intercept
        && IntStream.range(0, slope.length).allMatch(k -> slope[k] == other.slope[k]);
  }

  /**
   * Adds the cut to an LP as a row.
   *
   * @param state the columns of the state
   * @param value the column of the group's value, which a feasibility cut does without
   */
  public void addRowTo(LinearProgram.Builder lp, int[] state, int value) {
    for (int k = 0; k < state.length; k++) {
      if (slope[k] != 0) {
        lp.addEntry(state[k], -slope[k]);
      }
    }
    if (!feasibility) {
      lp.addEntry(value, 1);
    }
    lp.endRow(intercept, Double.POSITIVE_INFINITY);
  }

  public double valueAt(double[] state) {
    double value = intercept;
    for (int k = 0; k < state.length; k++) {
      value += slope[k] * state[k];
    }
    return value;
  }

  /** Returns the value, summed in four parts that need not wait for each other. */
  double quickValueAt(double[] state) {
    double first = intercept;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = 0;
    for (; k + 3 < state.length; k += 4) {
      first += slope[k] * state[k];
      second += slope[k + 1] * state[k + 1];
      third += slope[k + 2] * state[k + 2];
      fourth += slope[k + 3] * state[k + 3];
    }
    for (; k < state.length; k++) {
      first += slope[k] * state[k];
    }
    return (first + second) + (third + fourth);
  }

  /** Returns by how much {@link #valueAt} may change with the order in which it is summed. */
  public double roundingAt(double[] state) {
    double size = Math.abs(intercept);
    int terms = 1;
    for (int k = 0; k < state.length; k++) {
      size += Math.abs(slope[k] * state[k]);
      terms += slope[k] != 0 && state[k] != 0 ? 1 : 0;
    }
    return terms * Math.ulp(size);
  }
}
