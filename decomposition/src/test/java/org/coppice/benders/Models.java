package org.coppice.benders;

import java.util.Arrays;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** Small programs whose optima follow by hand. */
final class Models {
  private Models() {}

  /** Buys at 1 and sells at 1.5 against a demand of 10 or 14: it buys 10, and earns 5. */
  static StochasticProgram newsvendor() {
    ProgramBuilder model = StochasticProgram.maximize("newsvendor");
    Variable buy = model.addStage("morning").addVariable("buy", -1);
    StageBuilder day = model.addStage("day");
    Variable sell = day.addVariable("sell", 1.5);
    day.addConstraint("stock", sell.minus(buy).atMost(0));
    day.addRandom(
        Distribution.discrete(
            Parameter.rhs(day.addConstraint("demand", sell.atMost(0))),
            new double[] {10, 14},
            new double[] {0.4, 0.6}));
    return model.build();
  }

  /**
   * Stock that is made at a limited rate and held at 1, against backlog at 5. Demands that are
   * square roots keep the states from merging.
   */
  static StochasticProgram inventory(int stages, double... demands) {
    ProgramBuilder model = StochasticProgram.minimize("inventory");
    double[] probabilities = new double[demands.length];
    Arrays.fill(probabilities, 1.0 / demands.length);
    Expression before = Expression.builder().build();
    for (int t = 0; t < stages; t++) {
      StageBuilder stage = model.addStage("week " + (t + 1));
      Expression surplus = stage.addVariable("stock", 1).minus(stage.addVariable("backlog", 5));
      Constraint balance =
          stage.addConstraint(
              "balance",
              before.plus(stage.addVariable("make", 0.5, 0, 2.2)).minus(surplus).equalTo(1));
      if (t > 0) {
        stage.addRandom(Distribution.discrete(Parameter.rhs(balance), demands, probabilities));
      }
      before = surplus;
    }
    return model.build();
  }

  static StochasticProgram inventory(int stages) {
    return inventory(stages, Math.sqrt(0.3), Math.sqrt(3), Math.sqrt(11));
  }
}
