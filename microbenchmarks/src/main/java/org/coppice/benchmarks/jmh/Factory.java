package org.coppice.benchmarks.jmh;

import static com.google.common.base.Preconditions.checkState;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.coppice.benders.BendersSolver;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.Solver;
import org.coppice.solver.Status;

/** A production plan of any size: products share a machine, and their demands are random. */
final class Factory {
  private static final int PRODUCTS = 3;
  private static final double MEAN_DEMAND = 10;

  private Factory() {}

  /** Returns a program with {@code branching} outcomes in each stage but the first. */
  static StochasticProgram program(int stages, int branching) {
    SplittableRandom random = new SplittableRandom(1);
    ProgramBuilder model = StochasticProgram.minimize("factory");
    List<Expression> stocks =
        new ArrayList<>(Collections.nCopies(PRODUCTS, Expression.builder().build()));
    for (int period = 0; period < stages; period++) {
      StageBuilder stage = model.addStage("period " + period);
      Expression.Builder load = Expression.builder();
      List<Constraint> demands = new ArrayList<>();
      for (int product = 0; product < PRODUCTS; product++) {
        Variable make = stage.addVariable("make " + product, 1);
        Variable buy = stage.addVariable("buy " + product, 4 + product);
        Variable stock = stage.addVariable("stock " + product, 0.1 * (1 + product));
        Expression supply = stocks.get(product).plus(make).plus(buy).minus(stock);
        demands.add(stage.addConstraint("demand " + product, supply.equalTo(MEAN_DEMAND)));
        stocks.set(product, stock);
        load.add(1, make);
      }
      stage.addConstraint("machine", load.build().atMost(1.1 * PRODUCTS * MEAN_DEMAND));
      if (period > 0) {
        stage.addRandom(distribution(demands, branching, random));
      }
    }
    return model.build();
  }

  /** Returns the optimal value. A benchmark must not time a solve that gave up. */
  static double solve(Solver solver, StochasticProgram program) {
    Result result = solver.solve(program);
    checkState(result.status() == Status.OPTIMAL, "the solve ended %s", result.status());
    return result.objective();
  }

  static Solver solver(String method) {
    return switch (method) {
      case "benders" -> BendersSolver.create();
      case "extensive" -> ExtensiveSolver.create();
      default -> throw new IllegalArgumentException("the method is benders or extensive");
    };
  }

  private static Distribution distribution(
      List<Constraint> demands, int branching, SplittableRandom random) {
    List<Outcome> outcomes = new ArrayList<>();
    for (int k = 0; k < branching; k++) {
      Outcome.Builder outcome = Outcome.builder();
      demands.forEach(row -> outcome.set(Parameter.rhs(row), random.nextDouble(2 * MEAN_DEMAND)));
      outcomes.add(outcome.build());
    }
    double[] probabilities = new double[branching];
    Arrays.fill(probabilities, 1.0 / branching);
    return Distribution.discrete(outcomes, probabilities);
  }
}
