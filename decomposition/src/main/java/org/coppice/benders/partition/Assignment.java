package org.coppice.benders.partition;

import java.util.Arrays;
import java.util.List;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.partition.Partition.Cell;
import org.coppice.simplex.Screen;

/** A dual for each cell of a partition. Any choice gives a valid cut. */
final class Assignment {
  private final RandomRows rows;
  private final Partition partition;
  private final double[] state;
  private final List<Dual> duals;

  /** The same duals, as functions of the state and the shifts. */
  private final Screen screen;

  /** The position of each cell's dual. */
  private final int[] chosen;

  Assignment(
      RandomRows rows,
      Partition partition,
      double[] state,
      List<Dual> duals,
      Screen screen,
      int[] chosen) {
    this.screen = screen;
    this.rows = rows;
    this.partition = partition;
    this.state = state;
    this.duals = duals;
    this.chosen = chosen;
  }

  Dual of(Cell cell) {
    return duals.get(chosen[cell.number]);
  }

  /** Returns the position of each cell's dual. */
  int[] chosen() {
    return chosen;
  }

  /** Returns the expectation of the chosen duals, which lies below the stage's expected value. */
  Cut cut() {
    double[] function = expectation();
    double size = Math.abs(function[state.length]);
    for (Cell cell : partition.cells) {
      size += cell.probability * Math.abs(of(cell).intercept());
    }
    return Cut.safelyBelow(
        state, atState(function), size, Arrays.copyOf(function, state.length), false);
  }

  /** Returns that expectation at the state, without a cut's margin for rounding. */
  double mean() {
    return atState(expectation());
  }

  /** Returns the slopes, and then the intercept. */
  private double[] expectation() {
    double[] blend = screen.blend(chosen, partition.probabilities);
    double[] prices = Arrays.copyOfRange(blend, state.length, blend.length - 1);
    double[] function = Arrays.copyOf(blend, state.length + 1);
    function[state.length] = blend[blend.length - 1];
    rows.addEffect(partition.usual, prices, function);
    for (Cell cell : partition.cells) {
      rows.addEffect(cell.unusual, cell.changes, cell.probability, of(cell).prices(), function);
    }
    return function;
  }

  private double atState(double[] function) {
    double value = function[state.length];
    for (int k = 0; k < state.length; k++) {
      value += function[k] * state[k];
    }
    return value;
  }
}
