package org.coppice.checker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;

class InfeasibilityTest extends Checks {
  /** In the second outcome, the stock must be at least 8 - 1. */
  private static final String CUT = "multipliers r0 1; feasibility 1 1 7 0 -1 by 0; ";

  private static final String FARKAS = CUT + "multipliers f0 1 r0 -1; infeasible 1";

  private static StochasticProgram store(double capacity) {
    ProgramBuilder model = StochasticProgram.minimize("store");
    StageBuilder fill = model.addStage("fill");
    Variable stock = fill.addVariable("stock", 2);
    fill.addConstraint("capacity", stock.atMost(capacity));
    StageBuilder serve = model.addStage("serve");
    Constraint demand =
        serve.addConstraint("demand", stock.plus(serve.addVariable("spot", 0, 0, 1)).atLeast(0));
    serve.addRandom(Distribution.equallyLikely(Parameter.rhs(demand), 2, 8));
    return model.build();
  }

  @Test
  void aFeasibilityCutProvesInfeasibilityByTheLastDigit() {
    Verdict verdict = verifyRecords(store(Math.nextDown(7.0)), FARKAS);
    assertThat(verdict.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(verdict.assumedBox()).isEmpty();
  }

  @Test
  void aFeasibleProgramIsNotProvedInfeasible() {
    for (String records :
        List.of(FARKAS, FARKAS.replace(" 7 ", " 70 "), FARKAS.replace("f0 1", "f0 9"))) {
      Verdict verdict = verify(store(7), certificate("infeasible", records));
      assertThat(verdict.status()).isEqualTo(Status.NUMERICAL_FAILURE);
      assertThat(verdict.message()).contains("do not prove infeasibility");
    }
  }

  @Test
  void aFeasibilityCutRaisesTheBound() {
    String records = CUT + "multipliers; cut 0 0 0 by 1 1; multipliers c0 1 f0 2; bound 2";
    assertThat(verifyRecords(store(9), records).lowerBound()).isEqualTo(14);
  }

  @Test
  void aFeasibilityCutServesOnlyTheNodesThatLeadToIt() {
    assertThatThrownBy(
            () -> verifyRecords(store(9), CUT + "multipliers f0 1; feasibility 1 0 7 by 1"))
        .hasMessageContaining(":6: feasibility cut 0 is used at node 1");
  }

  @Test
  void boundsCrossOnlyIfOneOutcomeHasBoth() {
    assertThat(withRandomBounds(false).status()).isEqualTo(Status.INFEASIBLE);
    assertThat(withRandomBounds(true).status()).isEqualTo(Status.NUMERICAL_FAILURE);
  }

  private Verdict withRandomBounds(boolean jointly) {
    ProgramBuilder model = StochasticProgram.minimize("bounds");
    StageBuilder stage = model.addRandomFirstStage("only");
    Variable x = stage.addVariable("x");
    if (jointly) {
      stage.addRandom(
          Distribution.joint(
              List.of(Parameter.lowerBound(x), Parameter.upperBound(x)),
              new double[][] {{0, 1}, {2, 3}}));
    } else {
      stage.addRandom(Distribution.equallyLikely(Parameter.lowerBound(x), 0, 2));
      stage.addRandom(Distribution.equallyLikely(Parameter.upperBound(x), 1, 3));
    }
    return verifyRecords(model.build(), "multipliers; infeasible 0");
  }
}
