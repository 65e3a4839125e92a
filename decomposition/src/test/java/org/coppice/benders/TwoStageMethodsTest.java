package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.coppice.benders.strategy.Regularization;
import org.coppice.benders.strategy.Technique;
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
import org.junit.jupiter.api.Test;

/** The methods for large two-stage programs, against the deterministic equivalent. */
class TwoStageMethodsTest {
  /**
   * Capacity is bought, and then shared out to products. Every kind of number may be random, and
   * without an outside source some capacities are infeasible.
   */
  private static StochasticProgram plant(long seed, int products, int scenarios) {
    SplittableRandom random = new SplittableRandom(seed);
    ProgramBuilder model = StochasticProgram.minimize("plant");
    StageBuilder build = model.addStage("build");
    StageBuilder run = model.addStage("run");
    List<Variable> sizes = new ArrayList<>();
    List<Expression> loads = new ArrayList<>();
    for (int m = 0; m < 4; m++) {
      sizes.add(build.addVariable("size" + m, random.nextDouble(1, 3)));
      loads.add(sizes.get(m).times(-1));
    }
    List<Parameter> parameters = new ArrayList<>();
    List<Variable> made = new ArrayList<>();
    for (int p = 0; p < products; p++) {
      Variable make = run.addVariable("make" + p, random.nextDouble(0, 1));
      Variable buy = run.addVariable("buy" + p, 9, 0, seed % 2 == 0 ? 100 : 1);
      loads.set(p % 4, loads.get(p % 4).plus(make));
      made.add(make);
      parameters.add(Parameter.rhs(run.addConstraint("demand" + p, make.plus(buy).atLeast(1))));
      if (p < 3 && seed % 3 == 1) {
        parameters.add(p == 0 ? Parameter.cost(buy) : Parameter.upperBound(buy));
      }
    }
    for (int m = 0; m < 4; m++) {
      Constraint capacity = run.addConstraint("capacity" + m, loads.get(m).atMost(0));
      if (seed % 3 == 2 && m < 2) {
        parameters.add(
            Parameter.coefficient(capacity, m == 0 && seed % 4 == 0 ? made.get(0) : sizes.get(m)));
      }
    }
    List<Outcome> outcomes = new ArrayList<>();
    for (int s = 0; s < scenarios; s++) {
      Outcome.Builder outcome = Outcome.builder();
      for (Parameter parameter : parameters) {
        boolean supplies =
            parameter.kind() == Parameter.Kind.COEFFICIENT && parameter.variable().stage() == 0;
        outcome.set(parameter, (supplies ? -1 : 1) * random.nextDouble(0.5, 6));
      }
      outcomes.add(outcome.build());
    }
    run.addRandom(Distribution.equallyLikely(outcomes));
    return model.build();
  }

  @Test
  void manyScenariosAgreeUnderEveryRegularization() {
    for (long seed = 0; seed < 12; seed++) {
      Result reference = ExtensiveSolver.create().solve(plant(seed, 6, 400));
      for (Regularization rule :
          List.of(Regularization.automatic(), Regularization.trustRegion())) {
        Agreement.check(BendersSolver.builder().regularization(rule), reference);
      }
    }
  }

  @Test
  void aggregationSavesSolves() {
    StochasticProgram program = plant(0, 4, 8000);
    BendersResult plain =
        BendersSolver.builder().without(Technique.SCENARIO_AGGREGATION).build().solve(program);
    BendersResult aggregated = BendersSolver.create().solve(program);

    assertThat(aggregated.objective())
        .isCloseTo(plain.objective(), within(Agreement.tolerance(plain.objective())));
    assertThat(aggregated.nodeSolves()).isLessThan(plain.nodeSolves());
  }

  @Test
  void aFewLargeScenariosAreSolvedAsOneLpAndStillGiveCuts() {
    for (long seed = 0; seed < 6; seed++) {
      BendersResult result =
          Agreement.check(
              BendersSolver.builder(), ExtensiveSolver.create().solve(plant(seed, 720, 3)));

      assertThat(result.iterations()).isEqualTo(1);
      assertThat(result.cuts())
          .as("a first bound and a cut for each scenario and block")
          .isEqualTo(6 * result.policy().cuts.shape().copies(0));
    }
  }

  @Test
  void manyLargeScenariosStartFromAFewOfThem() {
    Result reference = ExtensiveSolver.create().solve(plant(3, 4000, 12));

    assertThat(BendersSolver.create().solve(reference.program()).objective())
        .isCloseTo(reference.objective(), within(Agreement.tolerance(reference.objective())));
  }
}
