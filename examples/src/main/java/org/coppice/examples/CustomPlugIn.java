package org.coppice.examples;

import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.BendersSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;

/** Plugs a risk measure, a cut aggregation and a listener of its own into the solver. */
public final class CustomPlugIn {
  private CustomPlugIn() {}

  /**
   * The coherent measure {@code E[Z] + aversion * E[max(Z - E[Z], 0)]}, for an aversion up to 1.
   */
  record MeanSemideviation(double aversion) implements RiskMeasure {
    @Override
    public double[] reweight(double[] probabilities, double[] costs) {
      int count = costs.length;
      double mean = IntStream.range(0, count).mapToDouble(k -> probabilities[k] * costs[k]).sum();
      double above =
          IntStream.range(0, count)
              .filter(k -> costs[k] > mean)
              .mapToDouble(k -> probabilities[k])
              .sum();
      double[] weights = new double[count];
      for (int k = 0; k < count; k++) {
        weights[k] = probabilities[k] * (1 + aversion * ((costs[k] > mean ? 1 : 0) - above));
      }
      return weights;
    }
  }

  /** Prints how much capacity to build, without and with aversion to risk. */
  public static void main(String[] args) {
    ProgramBuilder model = StochasticProgram.minimize("capacity");
    Variable build = model.addStage("plan").addVariable("build", 1);
    StageBuilder run = model.addStage("run");
    Constraint demand =
        run.addConstraint("demand", build.plus(run.addVariable("rent", 3)).atLeast(0));
    run.addRandom(
        Distribution.discrete(
            Parameter.rhs(demand), new double[] {10, 20, 40}, new double[] {0.45, 0.3, 0.25}));
    StochasticProgram program = model.build();

    BendersSolver solver =
        BendersSolver.builder()
            .cutAggregation((stage, outcomes) -> (int) Math.ceil(Math.sqrt(outcomes)))
            .listener(pass -> System.err.println("pass " + pass.number() + ", gap " + pass.gap()))
            .build();
    for (RiskMeasure risk : List.of(RiskMeasure.expectation(), new MeanSemideviation(0.8))) {
      Result result = solver.solve(program.withRisk(risk));
      System.out.printf("build %.0f at a cost of %.2f%n", result.value(build), result.objective());
    }
  }
}
