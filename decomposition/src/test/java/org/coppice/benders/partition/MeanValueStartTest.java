package org.coppice.benders.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.strategy.Iteration;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.junit.jupiter.api.Test;

/** The first cuts on partitions, where the value is linear and so the mean-value bound is exact. */
class MeanValueStartTest {
  private static final int STAGES = 12;
  private static final int STOCKS = 40;
  private static final int MACHINES = 4;
  private static final double DOWN_COST = 70;

  /** The chances that a machine stays as it is, goes down and comes up. */
  private static final double[] SWITCH = {0.7, 0.1, 0.2};

  private static final double[] INFLOWS = {1, 4, 9};
  private static final double[] INFLOW_CHANCES = {0.5, 0.3, 0.2};

  /** Stocks cost 1 a stage and more to dump than to keep. Machines cost while they are down. */
  private static StochasticProgram program() {
    ProgramBuilder model = StochasticProgram.minimize("linear values");
    StageBuilder first = model.addStage("start");
    Variable[] stocks = new Variable[STOCKS];
    Variable[] up = new Variable[MACHINES];
    Arrays.setAll(stocks, i -> first.addVariable("stock" + i, 0, i, i));
    Arrays.setAll(up, m -> first.addVariable("up" + m, 0, 1, 1));
    for (int t = 1; t < STAGES; t++) {
      StageBuilder stage = model.addStage("stage " + t);
      for (int i = 0; i < STOCKS; i++) {
        Variable stock = stage.addVariable("stock" + i, 1);
        Variable dump = stage.addVariable("dump" + i, 2 * STAGES);
        Constraint row =
            stage.addConstraint("flow" + i, stock.plus(dump).minus(stocks[i]).equalTo(0));
        stage.addRandom(Distribution.discrete(Parameter.rhs(row), INFLOWS, INFLOW_CHANCES));
        stocks[i] = stock;
      }
      for (int m = 0; m < MACHINES; m++) {
        up[m] = addMachine(stage, m, up[m]);
      }
    }
    return model.build();
  }

  private static Variable addMachine(StageBuilder stage, int m, Variable before) {
    Variable up = stage.addVariable("up" + m, 0, 0, 1);
    stage.addConstraint("idle" + m, stage.addVariable("down" + m, DOWN_COST).plus(up).atLeast(1));
    Constraint row = stage.addConstraint("switch" + m, up.minus(before).equalTo(0));
    List<Parameter> pair = List.of(Parameter.coefficient(row, before), Parameter.rhs(row));
    stage.addRandom(
        Distribution.discrete(
            List.of(Outcome.of(pair, -1, 0), Outcome.of(pair, 0, 0), Outcome.of(pair, 0, 1)),
            SWITCH));
    return up;
  }

  private static double optimum() {
    double inflow = IntStream.range(0, 3).mapToDouble(k -> INFLOWS[k] * INFLOW_CHANCES[k]).sum();
    double cost = 0;
    double up = 1;
    for (int t = 1; t < STAGES; t++) {
      up = SWITCH[0] * up + SWITCH[2];
      cost += STOCKS * ((STOCKS - 1) / 2.0 + t * inflow) + MACHINES * DOWN_COST * (1 - up);
    }
    return cost;
  }

  @Test
  void theBoundIsTheOptimumBeforeAnyPathIsDrawnAndStaysThere() {
    List<Iteration> passes = new ArrayList<>();
    BendersResult result =
        BendersSolver.builder().iterationLimit(3).listener(passes::add).build().solve(program());

    assertThat(result.strategy().method()).isEqualTo("partitions");
    assertThat(passes.get(0).estimate()).isNaN();
    assertThat(passes.get(1).estimate()).isFinite();
    assertThat(passes)
        .allSatisfy(
            pass ->
                assertThat(pass.lowerBound())
                    .isBetween(optimum() * (1 - 1e-5), optimum() * (1 + 1e-9)));
  }
}
