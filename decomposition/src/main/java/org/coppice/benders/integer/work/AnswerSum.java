package org.coppice.benders.integer.work;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds up weighted answers. The first infeasible one stands for the whole. */
final class AnswerSum {
  private final List<Answer.Exit> exits = new ArrayList<>();
  private @Nullable Answer infeasible;
  private double value;
  private double attained;
  private double[] slope = {};

  boolean isFeasible() {
    return infeasible == null;
  }

  void add(double weight, Answer answer) {
    if (!answer.feasible() || !isFeasible()) {
      infeasible = isFeasible() ? answer : infeasible;
      return;
    }
    value += weight * answer.value();
    attained += weight * answer.attained();
    slope = slope.length == 0 ? new double[answer.slope().length] : slope;
    for (int k = 0; k < slope.length; k++) {
      slope[k] += weight * answer.slope()[k];
    }
    exits.addAll(Arrays.asList(answer.exits()));
  }

  Answer total() {
    return infeasible != null
        ? infeasible
        : new Answer(true, value, slope, attained, exits.toArray(new Answer.Exit[0]));
  }
}
