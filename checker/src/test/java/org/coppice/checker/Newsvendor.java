package org.coppice.checker;

import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Buy up to 16 at a cost of 1, then pay 3 for each unit short of a demand of 2, 4 or 8, whose
 * probabilities are 1/2, 1/4 and 1/4. All its numbers are exact in binary.
 */
final class Newsvendor {
  /** Multipliers 0 prove that a shortage costs 3 (demand - bought), and 1 that it costs 0. */
  static final String LEAVES = "multipliers r0 3; multipliers; ";

  /** Buying 4 costs 4 + 3 on average, which is optimal. */
  static final String BUY_FOUR = "decision 0 4; decision; decision; decision 0 4";

  static final String CUTS = LEAVES + "cut 0 0 9 0 -1.5 by 1 0 0; cut 0 0 6 0 -0.75 by 1 1 0; ";
  static final String OPTIMAL = CUTS + "multipliers c0 1 c1 2; bound 2; " + BUY_FOUR;

  private Newsvendor() {}

  static StochasticProgram minimizing() {
    return build(StochasticProgram.minimize("newsvendor"), 1);
  }

  static StochasticProgram maximizing() {
    return build(StochasticProgram.maximize("newsvendor"), -1);
  }

  private static StochasticProgram build(ProgramBuilder model, int sign) {
    Variable buy = model.addStage("morning").addVariable("buy", sign, 0, 16);
    StageBuilder day = model.addStage("day");
    Constraint demand =
        day.addConstraint("demand", buy.plus(day.addVariable("short", 3 * sign)).atLeast(0));
    day.addRandom(
        Distribution.discrete(
            Parameter.rhs(demand), new double[] {2, 4, 8}, new double[] {0.5, 0.25, 0.25}));
    return model.build();
  }
}
