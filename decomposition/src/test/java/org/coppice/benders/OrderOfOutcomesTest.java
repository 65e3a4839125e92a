package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Risk measures that tell outcomes apart by their positions, in proofs and in stored policies. */
class OrderOfOutcomesTest {
  private static final double[][] UNSORTED = {{13, 1}, {12, 2}, {22, 4}};

  /** Each row is a demand and a price. Without weeks, the store runs for ever. */
  private static StochasticProgram store(int weeks, RiskMeasure risk, double[]... rows) {
    ProgramBuilder model = StochasticProgram.minimize("store");
    Variable first = model.addStage("start").addVariable("stock", 1, 0, 60);
    Variable before = first;
    for (int t = 1; t <= Math.max(1, weeks); t++) {
      StageBuilder week = model.addStage("week " + t);
      Variable order = week.addVariable("order", 1, 0, 25);
      Variable stock = week.addVariable("stock", 0.25, 0, 60);
      Constraint demand =
          week.addConstraint(
              "demand",
              before.plus(order).plus(week.addVariable("rush", 8)).minus(stock).equalTo(0));
      week.addRandom(
          Distribution.joint(List.of(Parameter.rhs(demand), Parameter.cost(order)), rows));
      before = stock;
    }
    if (weeks == 0) {
      model.repeatFrom(model.stage(1), Map.of(first, before)).discountAfter(model.stage(1), 0.9);
    }
    return model.risk(risk).build();
  }

  private static void assertProves(StochasticProgram program, double gap, double optimum) {
    Result result =
        BendersSolver.builder()
            .options(SolveOptions.defaults().withGap(gap))
            .exactBudget(0)
            .prove()
            .build()
            .solve(program);
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(optimum).isBetween(result.lowerBound() - 2e-3, result.upperBound() + 2e-3);
  }

  /** The optima are those of a dynamic program on a grid, with the measure in its dual form. */
  @Test
  void hullsGiveTheWassersteinMeasureItsOutcomesInTheProgramsOrder() {
    assertProves(store(14, RiskMeasure.wasserstein(1.5), UNSORTED), 1e-4, 566.175);
    assertProves(
        store(0, RiskMeasure.wasserstein(1), new double[][] {{24, 4}, {10, 2}, {25, 1}}),
        1e-2,
        543.308);
  }

  /** The first outcome's demand of 13 is then certain. It is bought each week, at a price of 1. */
  @Test
  void soTheyDoAMeasureOfOnesOwn() {
    RiskMeasure.OfOutcomes first = outcomes -> (probabilities, costs) -> new double[] {1, 0, 0};
    assertProves(store(14, first, UNSORTED), 1e-4, 14 * 13);
  }

  @Test
  void aPolicyIsRefusedUnderAnotherRadiusOrDistance(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("policy");
    BendersSolver.create()
        .solve(store(2, RiskMeasure.wasserstein(9), UNSORTED))
        .policy()
        .save(file);
    assertThat(Policy.load(file, store(2, RiskMeasure.wasserstein(9), UNSORTED))).isNotNull();
    for (RiskMeasure other :
        List.of(
            RiskMeasure.wasserstein(9.5),
            RiskMeasure.wasserstein(9, RiskMeasure.Distance.norm(1)))) {
      assertThatThrownBy(() -> Policy.load(file, store(2, other, UNSORTED)))
          .hasMessageContaining("risk measure");
    }
  }
}
