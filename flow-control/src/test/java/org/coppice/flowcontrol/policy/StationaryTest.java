package org.coppice.flowcontrol.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.Workshops;
import org.coppice.flowcontrol.check.AkellaKumar;
import org.coppice.solver.SolveOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values come from value iteration. */
class StationaryTest {
  private static final SolveOptions OPTIONS = SolveOptions.defaults().withThreads(1).withGap(1e-5);
  private static final BendersSolver SOLVER =
      BendersSolver.builder().options(OPTIONS).prove().build();
  private static final Workshop ONE = Workshops.read("one-machine-stationary");

  private static BendersResult check(Workshop workshop, double optimum, double level) {
    BendersResult result = SOLVER.solve(WorkshopProgram.of(workshop).program());
    assertThat(optimum).isBetween(result.lowerBound() - 1e-5, result.upperBound() + 1e-5);
    assertThat(result.gap()).isLessThanOrEqualTo(1e-5);
    assertThat(WorkshopSolver.create(SOLVER).hedgingPoint(workshop).levels().get("P1"))
        .isCloseTo(level, within(Math.min(0.1, workshop.step(0) / 4)));
    return result;
  }

  @Test
  void solvesHedgesAndRunsWithoutAHorizon() {
    BendersResult result = check(ONE, 692.569148, 3);
    Trajectories runs =
        ContinuousTime.simulate(WorkshopProgram.of(ONE), result.policy(), 20, OPTIONS);
    assertThat(runs.workshop().periods()).isEqualTo(231);
    assertThat(runs.performance().throughput().mean()).isCloseTo(0.5, within(0.02));
    GridPolicy grid = WorkshopSolver.create(SOLVER).grid(ONE, Grid.of("P1", 0, 9));
    assertThat(grid.points(MachineState.allUp()).get(0).cost()).isCloseTo(692.569148, within(0.01));
    assertThat(grid.points(MachineState.allUp()).get(1).rates().production())
        .containsEntry("P1", 0.0);
  }

  @ParameterizedTest
  @Tag("sweep")
  @CsvSource({
    "1, 0.01, 750.862137, 3",
    "0.25, 0.01, 771.364436, 3.125",
    "1, 0.001, 9203.85990, 4.5"
  })
  void finerStepsAndSlowerDiscounts(double step, double rate, double optimum, double level) {
    check(ONE.toBuilder().step(step).discountRate(rate).build(), optimum, level);
  }

  @Test
  void theClosedFormAgreesWithFineStepsAndWithTheAverageCostLimit() {
    AkellaKumar theory = AkellaKumar.of(ONE);
    assertThat(theory.hedgingLevel()).isCloseTo(3.125, within(0.125));
    // The values at steps 1 and 0.25 extrapolate to 778.2; starting at the level saves a little.
    assertThat(theory.cost(theory.hedgingLevel())).isBetween(770.0, 778.2);
    assertThat(AkellaKumar.of(ONE.toBuilder().discountRate(1e-9).build()).hedgingLevel())
        .isCloseTo(4.9279, within(1e-4));
  }
}
