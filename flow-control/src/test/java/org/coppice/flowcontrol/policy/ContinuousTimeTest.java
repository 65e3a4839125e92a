package org.coppice.flowcontrol.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.Policy;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Operation;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Rates;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.Workshops;
import org.coppice.flowcontrol.check.BieleckiKumar;
import org.coppice.flowcontrol.check.KushnerDupuis;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.SolveOptions;
import org.junit.jupiter.api.Test;

class ContinuousTimeTest {
  private static final SolveOptions OPTIONS = SolveOptions.defaults();

  @Test
  void integratesTheCostAndLetsNoMachineDoMoreThanItCan() {
    Workshop line =
        Workshop.builder("line")
            .steps(2, 2)
            .addMachine(Machine.reliable("M"))
            .addPart(Part.of("P", 1, 3, 5).withInitialSurplus(-1))
            .addRoute("P", Operation.on("M", 0.5).withWipCost(7).withInitialLevel(4))
            .build();
    FeedbackLaw greedy = (period, state, stocks) -> Rates.of(line, Map.of(), Map.of("P.r1.s1", 9.));
    Trajectories runs = ContinuousTime.simulate(line, greedy, 2, OPTIONS);
    // The buffer drains from 4 to 0 as the surplus rises from -1 to 1. Then it falls back to -1.
    assertThat(runs.cost(0, 0)).isCloseTo(7 * 4 + 5 * 0.5 + 3 * 0.5, within(1e-9));
    assertThat(runs.stock(0, 0, "P")).isCloseTo(1, within(1e-9));
    assertThat(runs.cost(1, 1)).isCloseTo(3 * 0.5 + 5 * 0.5, within(1e-9));
    assertThat(runs.stock(1, 1, "P.r1.s1")).isZero();
  }

  @Test
  void steeringToALevelCostsWhatTheClosedFormSays() {
    Workshop workshop = Workshops.read("one-machine", 4000).toBuilder().step(1).build();
    FeedbackLaw steer =
        (period, state, stocks) -> {
          double capacity = state.machinesDown().isEmpty() ? 1 : 0;
          double rate = Math.max(0, Math.min(capacity, 0.5 + (3 - stocks.get("P1"))));
          return Rates.of(workshop, Map.of("P1.r1", rate), Map.of("P1.r1.s1", rate));
        };
    ConfidenceInterval cost = ContinuousTime.simulate(workshop, steer, 120, OPTIONS).interval();
    assertThat(BieleckiKumar.of(workshop).averageCost(3) * workshop.horizon())
        .isCloseTo(cost.mean(), within(1.5 * (cost.upper() - cost.mean())))
        .isCloseTo(cost.mean(), withinPercentage(10));
  }

  @Test
  void aTrainedPolicyComesCloseToTheContinuousOptimum() {
    Workshop workshop = Workshops.read("one-machine");
    WorkshopProgram model = WorkshopProgram.of(workshop);
    Policy policy = BendersSolver.create().solve(model.program()).policy();
    ConfidenceInterval cost = ContinuousTime.simulate(model, policy, 3000, OPTIONS).interval();
    double optimum = KushnerDupuis.of(workshop, -30, 10, 0.01, 0.01).advanceTo(39).value(0, true);
    assertThat(cost.upper()).isGreaterThan(optimum);
    assertThat(cost.lower()).isLessThan(1.03 * optimum);
  }

  @Test
  void theRunsDoNotDependOnTheThreads() {
    WorkshopProgram model = WorkshopProgram.of(Workshops.read("re-entrant"));
    Policy policy = BendersSolver.create().solve(model.program()).policy();
    assertThat(ContinuousTime.simulate(model, policy, 350, OPTIONS.withThreads(1)).interval())
        .isEqualTo(ContinuousTime.simulate(model, policy, 350, OPTIONS.withThreads(3)).interval());
  }
}
