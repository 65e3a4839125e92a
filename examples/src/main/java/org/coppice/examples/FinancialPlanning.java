package org.coppice.examples;

import java.util.List;
import org.coppice.analysis.ValueOfUncertainty;
import org.coppice.benders.BendersSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;

/**
 * Invests 55 over three periods towards a goal of 80, where a shortfall weighs four times as much
 * as a surplus. The figures are from Birge and Louveaux, Introduction to Stochastic Programming.
 */
public final class FinancialPlanning {
  private static final int PERIODS = 3;

  private FinancialPlanning() {}

  /** Prints the first two decisions, and what foresight would be worth. */
  public static void main(String[] args) {
    StochasticProgram program = program();
    Result result = BendersSolver.create().solve(program);
    System.out.printf("utility %.3f%n", result.objective());
    System.out.printf("stocks now %.1f%n", result.value(program.stage(0).variable("stocks")));
    Variable stocks = program.stage(1).variable("stocks");
    for (NodeSolution next : result.solution().orElseThrow().children()) {
      System.out.printf(
          "stocks after a return of %.2f: %.1f%n", next.outcome().value(0), next.value(stocks));
    }
    System.out.printf("value of foresight %.2f%n", ValueOfUncertainty.of(program).evpi());
  }

  private static StochasticProgram program() {
    ProgramBuilder model = StochasticProgram.maximize("financial planning");
    StageBuilder stage = model.addStage("start");
    Variable stocks = stage.addVariable("stocks", 0);
    Variable bonds = stage.addVariable("bonds", 0);
    stage.addConstraint("wealth", stocks.plus(bonds).equalTo(55));
    for (int period = 1; period < PERIODS; period++) {
      stage = model.addStage("period " + period);
      Variable nextStocks = stage.addVariable("stocks", 0);
      Variable nextBonds = stage.addVariable("bonds", 0);
      spendReturns(stage, stocks, bonds, nextStocks.plus(nextBonds));
      stocks = nextStocks;
      bonds = nextBonds;
    }
    stage = model.addStage("goal");
    Variable surplus = stage.addVariable("surplus", 1);
    Variable shortfall = stage.addVariable("shortfall", -4);
    spendReturns(stage, stocks, bonds, surplus.minus(shortfall).plus(80));
    return model.build();
  }

  /** The returns are random matrix entries, which move together. */
  private static void spendReturns(
      StageBuilder stage, Variable stocks, Variable bonds, Expression uses) {
    Constraint wealth = stage.addConstraint("wealth", stocks.plus(bonds).minus(uses).equalTo(0));
    Parameter onStocks = Parameter.coefficient(wealth, stocks);
    Parameter onBonds = Parameter.coefficient(wealth, bonds);
    Outcome good = Outcome.builder().set(onStocks, 1.25).set(onBonds, 1.14).build();
    Outcome bad = Outcome.builder().set(onStocks, 1.06).set(onBonds, 1.12).build();
    stage.addRandom(Distribution.discrete(List.of(good, bad), new double[] {0.5, 0.5}));
  }
}
