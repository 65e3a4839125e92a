package org.coppice.examples;

import org.coppice.benders.BendersSolver;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;

/** Buys papers at 1 before demand is known, and sells them at 1.5. */
public final class Newsvendor {
  private Newsvendor() {}

  /** Prints the best order and its expected profit. */
  public static void main(String[] args) {
    // README begins
    ProgramBuilder model = StochasticProgram.maximize("newsvendor");
    Variable buy = model.addStage("morning").addVariable("buy", -1);

    StageBuilder day = model.addStage("day");
    Variable sell = day.addVariable("sell", 1.5);
    day.addConstraint("stock", sell.minus(buy).atMost(0));
    double[] demands = {10, 14, 20};
    double[] probabilities = {0.2, 0.5, 0.3};
    day.addRandom(Distribution.discrete(Parameter.upperBound(sell), demands, probabilities));

    Result result = BendersSolver.create().solve(model.build());
    System.out.printf("buy %.0f, expect %.2f%n", result.value(buy), result.objective());
    // README ends
  }
}
