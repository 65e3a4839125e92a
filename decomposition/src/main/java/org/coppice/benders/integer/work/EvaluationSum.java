package org.coppice.benders.integer.work;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.benders.node.Evaluation;
import org.coppice.lp.LpStatus;
import org.jspecify.annotations.Nullable;

/** Adds up weighted evaluations. The first infeasible one stands for the whole. */
final class EvaluationSum {
  private final List<Evaluation.Exit> exits = new ArrayList<>();
  private @Nullable Evaluation infeasible;
  private double value;
  private double cost;
  private double[] slope = {};
  private boolean isBound = true;

  boolean isFeasible() {
    return infeasible == null;
  }

  void add(double weight, Evaluation part) {
    if (!part.isFeasible() || !isFeasible()) {
      infeasible = isFeasible() ? part : infeasible;
      return;
    }
    value += weight * part.value();
    cost += weight * part.cost();
    isBound &= part.isBound();
    slope = slope.length == 0 ? new double[part.slope().length] : slope;
    for (int k = 0; k < slope.length; k++) {
      slope[k] += weight * part.slope()[k];
    }
    exits.addAll(Arrays.asList(part.exits()));
  }

  Evaluation total() {
    return infeasible != null
        ? infeasible
        : new Evaluation(
            LpStatus.OPTIMAL,
            0,
            value,
            slope,
            cost,
            isBound,
            false,
            exits.toArray(Evaluation.NO_EXITS),
            List.of());
  }
}
