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
    double[] blend = screen.blend(chosen, partition.probabilities);
    double[] prices = Arrays.copyOfRange(blend, state.length, blend.length - 1);
    double[] function = Arrays.copyOf(blend, state.length + 1);
    function[state.length] = blend[blend.length - 1];
    rows.addEffect(partition.usual, prices, function);
    double size = 0;
    for (Cell cell : partition.cells) {
      Dual dual = of(cell);
      size += cell.probability * Math.abs(dual.intercept());
      rows.addEffect(cell.unusual, cell.changes, cell.probability, dual.prices(), function);
    }
    double value = function[state.length];
    size += Math.abs(value);
    for (int k = 0; k < state.length; k++) {
      value += function[k] * state[k];
    }
    return Cut.safelyBelow(state, value, size, Arrays.copyOf(function, state.length), false);
  }
}
