package org.coppice.examples;

import java.util.Arrays;
import java.util.List;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.strategy.PathSampling;
import org.coppice.benders.strategy.TrialPoints;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** A forward pass that follows rare, costly outcomes more often than they happen. */
public final class ImportanceSampling {
  private ImportanceSampling() {}

  /**
   * Follows each outcome by its share of the expected excess over the cheapest one. Half of the
   * paths keep the true probabilities, so that every outcome is still reached.
   */
  static double[] byContribution(PathSampling.Successors next) {
    double[] chances = next.probabilities();
    double[] costs = next.values();
    double least = Arrays.stream(costs).min().orElseThrow();
    double[] shares = new double[costs.length];
    Arrays.setAll(shares, k -> chances[k] * (costs[k] - least));
    double total = Arrays.stream(shares).sum();
    // The total is NaN if an outcome is infeasible, and 0 if all cost the same.
    Arrays.setAll(shares, k -> total > 0 ? (chances[k] + shares[k] / total) / 2 : chances[k]);
    return shares;
  }

  /** Prints the bound after twenty paths, by plain and by importance sampling. */
  public static void main(String[] args) {
    for (PathSampling rule :
        List.of(PathSampling.monteCarlo(), ImportanceSampling::byContribution)) {
      BendersSolver.Builder solver = BendersSolver.builder().pathSampling(rule);
      solver.trialPoints(TrialPoints.sampled(1)).statisticalGap(0).iterationLimit(20);
      System.out.printf("bound %.2f%n", solver.build().solve(program()).lowerBound());
    }
  }

  /** A depot restocks slowly, and one month in fifty has a surge in demand. */
  static StochasticProgram program() {
    ProgramBuilder model = StochasticProgram.minimize("depot");
    Expression before = model.addInitialState("stock", 60);
    for (int t = 0; t < 10; t++) {
      StageBuilder month = model.addStage("month " + (t + 1));
      Variable stock = month.addVariable("stock", 0.1, 0, 200);
      Expression supply = before.plus(month.addVariable("order", 1, 0, 14));
      Expression met = supply.plus(month.addVariable("short", 500)).minus(stock);
      Constraint demand = month.addConstraint("demand", met.equalTo(10));
      if (t > 0) {
        month.addRandom(
            Distribution.discrete(
                Parameter.addedToRhs(demand), new double[] {0, 45}, new double[] {0.98, 0.02}));
      }
      before = stock;
    }
    return model.build();
  }
}
