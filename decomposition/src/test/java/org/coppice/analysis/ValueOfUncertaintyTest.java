package org.coppice.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import org.coppice.benders.BendersSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.Sense;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.parallel.TaskExecutor;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.coppice.solver.UnsupportedProgramException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ValueOfUncertaintyTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  @Test
  void farmerMatchesTheTextbookOnAnyExecutor() {
    for (TaskExecutor executor : List.of(TaskExecutor.threads(2), new SerializingExecutor())) {
      ValueOfUncertainty value =
          ValueOfUncertainty.of(
              Textbook.farmer(),
              BendersSolver.create(SolveOptions.defaults().withExecutor(executor)));
      assertThat(value.status()).isEqualTo(Status.OPTIMAL);
      assertThat(value.recourseProblem().objective()).isCloseTo(-108_390, within(0.01));
      assertThat(value.waitAndSee()).isCloseTo(-115_405.56, within(0.01));
      assertThat(value.expectedValueProblem().orElseThrow().objective())
          .isCloseTo(-118_600, within(0.01));
      assertThat(value.eev()).isCloseTo(-107_240, within(0.01));
      assertThat(value.evpi()).isCloseTo(7015.56, within(0.01));
      assertThat(value.vss()).isCloseTo(1150, within(0.01));
    }
  }

  @Test
  void financialPlanningMatchesTheTextbookAndAClosedForm() {
    ValueOfUncertainty value = ValueOfUncertainty.of(Textbook.financialPlanning());
    assertThat(value.recourseProblem().objective()).isCloseTo(-1.514, within(5e-4));
    // Foresight earns 25% in a good period and 12% in a bad one.
    double foresight = 0;
    for (int path = 0; path < 8; path++) {
      int good = Integer.bitCount(path);
      foresight += utility(55 * Math.pow(1.25, good) * Math.pow(1.12, 3 - good)) / 8;
    }
    assertThat(value.waitAndSee()).isCloseTo(foresight, within(1e-7));
    assertThat(value.evpi()).isCloseTo(foresight + 1.514, within(5e-4));
    assertThat(value.expectedValueProblem().orElseThrow().objective())
        .isCloseTo(utility(55 * Math.pow(1.155, 3)), within(1e-7));
    double allInStocks = (bestByGrid(55 * 1.25, 2) + bestByGrid(55 * 1.06, 2)) / 2;
    assertThat(value.eev()).isCloseTo(allInStocks, within(0.005));
    assertThat(value.vss()).isCloseTo(-1.514 - allInStocks, within(0.005));
  }

  private static double utility(double wealth) {
    return Math.min(wealth - 80, 4 * (wealth - 80));
  }

  private static double bestByGrid(double wealth, int periods) {
    if (periods == 0) {
      return utility(wealth);
    }
    double best = -INFINITY;
    for (int step = 0; step <= 1000; step++) {
      double good = bestByGrid(wealth * (1.14 + 0.11 * step / 1000), periods - 1);
      double bad = bestByGrid(wealth * (1.12 - 0.06 * step / 1000), periods - 1);
      best = Math.max(best, (good + bad) / 2);
    }
    return best;
  }

  @ParameterizedTest
  @EnumSource
  void onlyTheFirstOfManyStagesFollowsTheMeans(Sense sense) {
    ValueOfUncertainty value =
        ValueOfUncertainty.of(Textbook.orders(sense, 4, INFINITY, Textbook::threePoint));
    assertThat(value.evpi()).isCloseTo(4 * (36 - 19), within(1e-4));
    assertThat(value.vss()).isCloseTo(19 + 4 * (0.3 * 1 + 0.2 * 21) - 36, within(1e-4));
  }

  @ParameterizedTest
  @EnumSource
  void infeasibleMeanDecisionHasAnInfiniteValueAndADiagnosis(Sense sense) {
    ValueOfUncertainty value =
        ValueOfUncertainty.of(Textbook.orders(sense, 1, 5, Textbook::threePoint));
    assertThat(value.status()).isEqualTo(Status.OPTIMAL);
    assertThat(value.eev()).isEqualTo(sense.sign() * INFINITY);
    assertThat(value.vss()).isEqualTo(INFINITY);
    assertThat(value.evpi()).isCloseTo(35 + 0.2 * 4 * 5 - 19, within(1e-4));
    assertThat(value.eevProblem().orElseThrow().diagnosis().orElseThrow().rows())
        .contains("demand");
  }

  @Test
  void roundedProbabilitiesAndEarlyEndsCreateNoValue() {
    ProgramBuilder model = StochasticProgram.minimize("nothing to learn");
    List.of("a", "b", "c")
        .forEach(name -> model.addStage(name).addConstant(1).addVariable("x", 9, 1, 2));
    model.root().addChild("ends", 0.33, Outcome.none());
    model.root().addChild("goes on", 0.66, Outcome.none()).addChild("last", 1.01, Outcome.none());
    ValueOfUncertainty value = ValueOfUncertainty.of(model.build());
    double total = 10 * (1 + 0.99 + 0.66 * 1.01);
    assertThat(value.waitAndSee()).isCloseTo(total, within(1e-9));
    assertThat(value.expectedValueProblem().orElseThrow().objective())
        .isCloseTo(total, within(1e-9));
    assertThat(value.evpi()).isCloseTo(0, within(1e-9));
  }

  @Test
  void foresightMayBeUnboundedAndTheMeanProblemInfeasible() {
    ProgramBuilder model = StochasticProgram.minimize("bet");
    Variable stake = model.addStage("now").addVariable("stake", 1);
    StageBuilder later = model.addStage("later");
    Variable prize = later.addVariable("prize", 0);
    later.addConstraint("odds", prize.minus(stake).atMost(0));
    Constraint parity =
        later.addConstraint("parity", later.addIntegerVariable("whole", 0, 0, 1).equalTo(0));
    model.addScenario(
        "win",
        0.25,
        Outcome.builder().set(Parameter.cost(prize), -2).set(Parameter.rhs(parity), 1).build());
    model.addScenario("lose", 0.75, Outcome.none());
    ValueOfUncertainty value = ValueOfUncertainty.of(model.build());
    assertThat(value.status()).isEqualTo(Status.OPTIMAL);
    assertThat(value.evpi()).isEqualTo(INFINITY);
    assertThat(value.expectedValueProblem().orElseThrow().status()).isEqualTo(Status.INFEASIBLE);
    assertThat(value.vss()).isNaN();
  }

  @Test
  void unsettledProgramGivesNoValues() {
    BendersSolver hasty =
        BendersSolver.create(SolveOptions.defaults().withTimeLimit(Duration.ZERO));
    ValueOfUncertainty value = ValueOfUncertainty.of(Textbook.farmer(), hasty);
    assertThat(value.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(value.evpi()).isNaN();
    assertThat(value.vss()).isNaN();
  }

  @Test
  void largeContinuousAndRiskAverseProgramsAreRefused() {
    assertThatThrownBy(
            () ->
                ValueOfUncertainty.of(
                    Textbook.orders(Sense.MINIMIZE, 200, 5, Textbook::threePoint)))
        .isInstanceOf(UnsupportedProgramException.class);
    assertThatThrownBy(
            () -> ValueOfUncertainty.of(Textbook.orders(Sense.MINIMIZE, 1, 5, Textbook::uniform)))
        .hasMessageContaining("analyse a sample");
    assertThatThrownBy(
            () -> ValueOfUncertainty.of(Textbook.farmer().withRisk(RiskMeasure.worstCase())))
        .hasMessageContaining("risk measure");
  }
}
