package org.coppice.benders.partition;

import java.util.Arrays;
import org.coppice.benders.partition.StageLp.Question;
import org.coppice.internal.Block;
import org.coppice.internal.Tolerances;
import org.coppice.model.Relation;
import org.coppice.simplex.Tableau;
import org.jspecify.annotations.Nullable;

/**
 * Holds a tableau's answer against the stage's own rows and columns. A dual solution that passes is
 * a lower bound, whatever became of the tableau.
 */
final class TableauCheck {
  /** The share of its terms by which a reduced cost may have the wrong sign, as in the simplex. */
  private static final double RELATIVE_PRICE = 1e-9;

  /** Beside the largest dual, a reduced cost this small is rounding. */
  private static final double NEGLIGIBLE_PRICE = 1e-11;

  private final ReducedStage stage;
  private final Block block;
  private final Tableau tableau;

  TableauCheck(ReducedStage stage, Tableau tableau) {
    this.stage = stage;
    block = stage.block;
    this.tableau = tableau;
  }

  /**
   * Returns the columns' values, or null if they are not feasible.
   *
   * @param determined the values of the variables that are not in the tableau
   */
  double @Nullable [] primal(double[] sides, double[] determined) {
    double[] values = new double[block.columns()];
    for (int j = 0; j < values.length; j++) {
      int own = stage.inTableau[j];
      double value = own < 0 ? determined[j] : tableau.value(own);
      values[j] =
          value < block.lower[j] ? block.lower[j] : value > block.upper[j] ? block.upper[j] : value;
    }
    for (int row = 0; row < sides.length; row++) {
      double left = 0;
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
        left += block.column[entry] < 0 ? 0 : block.value[entry] * values[block.column[entry]];
      }
      Relation relation = block.relation[row];
      if (!(left >= relation.lower(sides[row], block.range[row]) - Tolerances.LP
          && left <= relation.upper(sides[row], block.range[row]) + Tolerances.LP)) {
        return null;
      }
    }
    return values;
  }

  /** Returns the dual solution that goes with these values, or null if it is not feasible. */
  @Nullable Dual dual(RandomRows rows, Question question, double[] primal) {
    int future = stage.form.variables() - 1;
    double weight = stage.form.entries()[stage.form.nonbasic() - 1];
    double share = Math.min(1, weight / Math.max(tableau.blendWeight(), Double.MIN_NORMAL));
    double[] costs = block.cost.clone();
    for (int k = 0; k < block.outgoing.length; k++) {
      costs[block.outgoing[k]] += share * tableau.blendSlope(k);
    }
    double[] duals = rowDuals(costs);
    double intercept =
        block.constant
            + share * tableau.blendIntercept()
            + (weight - share * tableau.blendWeight()) * stage.form.lower()[future]
            + leastOfRows(duals)
            + leastOfColumns(costs, duals, primal);
    return Double.isFinite(intercept)
        ? rows.dualOf(intercept, duals, question.state(), question.outcome())
        : null;
  }

  private double[] rowDuals(double[] costs) {
    double[] net = Arrays.copyOf(costs, stage.inTableau.length);
    for (int j = 0; j < net.length; j++) {
      int own = stage.inTableau[j];
      double reduced = own < 0 ? 0 : tableau.reducedCost(own);
      net[j] -= Double.isFinite(reduced > 0 ? stage.lower[j] : stage.upper[j]) ? reduced : 0;
    }
    double[] duals = new double[block.rows()];
    for (int row = 0; row < duals.length; row++) {
      duals[row] = stage.isSolved(row) ? stage.dualOf(row, net) : -net[block.columns() + row];
    }
    return duals;
  }

  private double leastOfRows(double[] duals) {
    double sum = 0;
    for (int row = 0; row < duals.length; row++) {
      int j = block.columns() + row;
      if (duals[row] != 0) {
        sum += duals[row] * (block.rhs[row] + (duals[row] > 0 ? stage.lower[j] : stage.upper[j]));
      }
    }
    return sum;
  }

  /** Returns the least that the columns can cost at these duals, which may be minus infinity. */
  private double leastOfColumns(double[] costs, double[] duals, double[] primal) {
    double[] reduced = costs.clone();
    double[] terms = new double[costs.length];
    double largest = 0;
    for (int row = 0; row < duals.length; row++) {
      double dual = duals[row];
      largest = Math.abs(dual) > largest ? Math.abs(dual) : largest;
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
        int j = block.column[entry];
        if (j >= 0) {
          reduced[j] -= dual * block.value[entry];
          terms[j] += Math.abs(dual * block.value[entry]);
        }
      }
    }
    double sum = 0;
    for (int j = 0; j < reduced.length; j++) {
      boolean rounding =
          Math.abs(reduced[j]) <= RELATIVE_PRICE * terms[j] + NEGLIGIBLE_PRICE * largest;
      double bound = reduced[j] > 0 ? stage.lower[j] : stage.upper[j];
      sum += reduced[j] * (rounding && Double.isInfinite(bound) ? primal[j] : bound);
    }
    return sum;
  }
}
