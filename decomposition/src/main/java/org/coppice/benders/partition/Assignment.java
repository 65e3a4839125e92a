package org.coppice.benders.partition;

import java.util.Arrays;
import java.util.List;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.partition.Partition.Cell;
import org.coppice.internal.Risk;
import org.coppice.simplex.Screen;
import org.jspecify.annotations.Nullable;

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

  private Risk.Weighting weighting;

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
    weighting = new Risk.Weighting(partition.probabilities, 0);
  }

  Dual of(Cell cell) {
    return duals.get(chosen[cell.number]);
  }

  /** Returns the position of each cell's dual. */
  int[] chosen() {
    return chosen;
  }

  /**
   * Weighs the cells by a risk measure, if there is one. To replace each cell's outcomes by their
   * mean cannot raise a built-in measure, so the cut stays valid.
   */
  Assignment under(@Nullable Risk risk) {
    if (risk != null) {
      double[] values = new double[chosen.length];
      for (Cell cell : partition.cells) {
        double[] effect = new double[state.length + 1];
        rows.addEffect(cell.unusual, cell.changes, 1, of(cell).prices(), effect);
        values[cell.number] = of(cell).valueAt(state, partition.usualShifts) + atState(effect);
      }
      weighting = risk.weigh(partition.probabilities, values);
    }
    return this;
  }

  /** Returns what the dual of its cell says of an outcome. */
  double valueOf(int[] drawn) {
    return of(partition.cellOf(drawn))
        .valueAt(state, rows.shifts(0, rows.outcome(drawn), rows.multiplied(state)));
  }

  /** Returns the weighted sum of the chosen duals, which lies below the stage's value. */
  Evaluation evaluation() {
    double[] function = expectation();
    double size = Math.abs(function[state.length]) + weighting.penalty();
    for (Cell cell : partition.cells) {
      size += weighting.weights()[cell.number] * Math.abs(of(cell).intercept());
    }
    return Evaluation.ofCut(
        atState(function) - weighting.penalty(), Arrays.copyOf(function, state.length), size);
  }

  /** Returns the slopes, and then the intercept. */
  private double[] expectation() {
    double[] blend = screen.blend(chosen, weighting.weights());
    double[] prices = Arrays.copyOfRange(blend, state.length, blend.length - 1);
    double[] function = Arrays.copyOf(blend, state.length + 1);
    function[state.length] = blend[blend.length - 1];
    rows.addEffect(partition.usual, prices, function);
    for (Cell cell : partition.cells) {
      rows.addEffect(
          cell.unusual,
          cell.changes,
          weighting.weights()[cell.number],
          of(cell).prices(),
          function);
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
