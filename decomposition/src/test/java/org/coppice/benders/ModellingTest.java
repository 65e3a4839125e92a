package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.coppice.analysis.Simulator;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.SmpsReader;
import org.coppice.io.SmpsWriter;
import org.coppice.io.SofReader;
import org.coppice.io.SofWriter;
import org.coppice.model.Constraint;
import org.coppice.model.ContinuousDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.sampling.Sampler;
import org.coppice.solver.Audit;
import org.coppice.solver.Result;
import org.coppice.solver.Solver;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The modelling shorthands mean what they say, by optima that follow by hand. */
class ModellingTest {
  @TempDir Path folder;

  @Test
  void aTermAddedToTheRightHandSideKeepsTheConstant() {
    StochasticProgram program =
        Reservoir.builder(model -> Expression.of(200), Parameter::addedToRhs, Reservoir.INFLOWS)
            .build();
    assertThat(program.warnings()).isEmpty();
    assertThat(Sampler.monteCarlo(1).outcomes(program, 5).warnings()).isEmpty();
    assertOptimum(program, Reservoir.OPTIMUM);
  }

  @Test
  void aWholeRightHandSideStillReplacesTheConstantAndWarns() {
    StochasticProgram program =
        Reservoir.builder(model -> Expression.of(200), Parameter::rhs, Reservoir.INFLOWS).build();
    assertThat(program.warnings())
        .singleElement()
        .asString()
        .contains("week 1", "balance", "200", "addedToRhs");
    assertThat(program.relaxed().warnings()).isEqualTo(program.warnings());
    assertOptimum(program, 227_500.0 / 9);
  }

  @Test
  void aContinuousTermIsAddedToo() {
    StageBuilder stage = StochasticProgram.minimize("one").addStage("only");
    Constraint row = stage.addConstraint("row", stage.addVariable("x").minus(200).equalTo(5));
    Parameter added = Parameter.addedToRhs(row);
    ContinuousDistribution inflow = Distribution.uniform(added, 0, 10).affine(2, 1);
    assertThat(inflow.mean()).isEqualTo(216);
    assertThat(inflow.quantile(0.25).valueOr(Parameter.rhs(row), 0)).isEqualTo(211);
    assertThat(inflow.quantile(0.25).valueOr(added, 0)).isEqualTo(6);
  }

  @Test
  void theInitialStateChangesByName() {
    StochasticProgram program = Reservoir.full();
    assertOptimum(program, Reservoir.OPTIMUM);
    assertOptimum(program.withInitialState(Map.of("volume", 0)), 227_500.0 / 9);
    assertThatThrownBy(() -> program.withInitialState(Map.of("level", 0)))
        .hasMessageContainingAll("level", "volume");
  }

  @Test
  void aCertainFirstStageHoldsTheInitialStateItself() {
    ProgramBuilder model = StochasticProgram.minimize("top up");
    Variable early = model.addInitialState("stock", 3);
    StageBuilder now = model.addStage("now");
    Variable stock = now.addVariable("stock", 1);
    now.addConstraint("enough", stock.atLeast(early.plus(model.addInitialState("order", 4))));
    assertThat(BendersSolver.create().solve(model.build()).value(stock)).isEqualTo(7);
  }

  @Test
  void discountsCostsConstantsAndRandomCostsOfTheIncomingState() throws IOException {
    StochasticProgram program = storage();
    // Buy 10 at 1. Then twice, discounted by 0.5 and 0.25: hold them at 2 or 4, and pay 8.
    double optimum = 10 + (0.5 + 0.25) * (3 * 10 + 8);
    assertOptimum(program, optimum);
    assertOptimum(program.withDiscountedCosts(), optimum);
    SmpsWriter.write(program, folder.resolve("storage"));
    assertOptimum(SmpsReader.create().read(folder.resolve("storage")), optimum);
    SofWriter.write(program, folder.resolve("storage.sof.json"));
    assertOptimum(SofReader.create().read(folder.resolve("storage.sof.json")).program(), optimum);

    Policy policy = BendersSolver.create().solve(program).policy();
    assertThat(Simulator.create().simulate(policy, 50).costs()).containsOnly(31, 36, 41, 46);
    try (Controller controller = policy.open()) {
      Outcome dear = Outcome.of(program.stage(1).randomParameters().get(0), 100);
      assertThat(controller.decide(program.node(1, "1"), dear, held -> 10).cost())
          .isEqualTo(0.5 * (100 * 10 + 8));
    }
    policy.save(folder.resolve("policy"));
    assertThatThrownBy(() -> Policy.load(folder.resolve("policy"), storage(0.6)))
        .hasMessageContaining("another model");
  }

  @Test
  void theStartOfARandomFirstStageIsNotDiscounted() {
    ProgramBuilder model =
        Reservoir.builder(start -> Expression.of(200), Parameter::addedToRhs, Reservoir.INFLOWS);
    StochasticProgram program = model.discount(0.5).discountAfter(model.stage(2), 0.1).build();
    assertThat(program.stages())
        .extracting(stage -> stage.discount())
        .containsExactly(1., 1., .5, .05);
  }

  @Test
  void arraysAndJointOutcomes() {
    ProgramBuilder model = StochasticProgram.minimize("two goods");
    StageBuilder now = model.addStage("now");
    Variable[] make = now.addVariables("make", 2);
    now.addObjective(Expression.dot(new double[] {1, 2}, make));
    StageBuilder later = model.addStage("later");
    Map<String, Variable> rush = later.addVariables("rush", List.of("a", "b"), 3, 0, 100);
    Constraint first = later.addConstraint("a", make[0].plus(rush.get("a")).atLeast(0));
    Constraint second = later.addConstraint("b", make[1].plus(rush.get("b")).atLeast(0));
    List<Parameter> demands = List.of(Parameter.rhs(first), Parameter.rhs(second));
    later.addRandom(Distribution.joint(demands, new double[][] {{10, 40}, {20, 30}}));
    StochasticProgram program = model.build();
    assertThat(program.stage(0).variable("make[1]").cost()).isEqualTo(2);
    assertThat(program.stage(1).variable("rush[b]")).isEqualTo(rush.get("b"));
    assertOptimum(program, 20 + 2 * 30 + 3 * 10 / 2.0);
    assertThatThrownBy(() -> Distribution.joint(demands, new double[][] {{1}}))
        .hasMessageContaining("1 values for 2 parameters");
  }

  private static StochasticProgram storage() {
    return storage(0.5);
  }

  private static StochasticProgram storage(double discount) {
    ProgramBuilder model = StochasticProgram.minimize("storage").discount(discount);
    Variable bought = model.addStage("0").addVariable("bought", 1, 10, 20);
    for (String name : List.of("1", "2")) {
      StageBuilder stage = model.addStage(name).addObjective(bought.times(7).plus(8));
      stage.addRandom(Distribution.equallyLikely(Parameter.cost(stage.incoming(bought)), 2, 4));
    }
    return model.build();
  }

  private static void assertOptimum(StochasticProgram program, double optimum) {
    for (Solver solver : List.of(BendersSolver.create(), ExtensiveSolver.create())) {
      Result result = solver.solve(program);
      assertThat(result.status()).isEqualTo(Status.OPTIMAL);
      assertThat(result.objective()).isCloseTo(optimum, within(1e-6 * optimum));
      assertThat(Audit.of(result).objective()).isCloseTo(optimum, within(1e-6 * optimum));
    }
  }
}
