package example;

import org.coppice.benders.BendersSolver;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;

public final class Newsvendor {
  public static void main(String[] args) {
    ProgramBuilder model = StochasticProgram.maximize("newsvendor");
    Variable buy = model.addStage("morning").addVariable("buy", -1);
    StageBuilder day = model.addStage("day");
    Variable sell = day.addVariable("sell", 2);
    day.addConstraint("stock", sell.minus(buy).atMost(0));
    day.addRandom(
        Distribution.discrete(
            Parameter.upperBound(sell), new double[] {10, 14}, new double[] {0.4, 0.6}));
    Result result = BendersSolver.create().solve(model.build());
    System.out.println(result.status() + " buy " + Math.round(result.value(buy)));
  }
}
