package org.coppice.flowcontrol.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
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
import org.coppice.solver.SolveOptions;
import org.junit.jupiter.api.Test;

class PlantMeasuresTest {
  private static final SolveOptions SERIAL = SolveOptions.defaults().withThreads(1);

  @Test
  void theTunedBaseStockRuleMeetsTheClosedForm() {
    Workshop shop = Workshops.read("one-machine").toBuilder().step(0.5).periods(8000).build();
    BieleckiKumar theory = BieleckiKumar.of(shop);
    SimpleRule rule = SimpleRule.baseStock(shop, SERIAL);
    double level = rule.targets(0).get("P1");
    assertThat(theory.averageCost(level))
        .isLessThan(1.03 * theory.averageCost(theory.hedgingLevel()));

    Trajectories runs = ContinuousTime.simulate(shop, rule, 40, SERIAL);
    Performance plant = runs.performance();
    // The shortfall exceeds s for the share 0.2 exp(-0.16 s) of the time.
    double owing = 0.2 * Math.exp(-0.16 * level);
    assertThat(plant.serviceLevel().mean()).isCloseTo(1 - owing, within(0.015));
    assertThat(plant.backlog().mean()).isCloseTo(owing / 0.16, within(0.15));
    assertThat(plant.throughput().mean()).isCloseTo(0.5, within(0.002));
    assertThat(plant.utilisation("M1").mean()).isCloseTo(0.5, within(0.002));
    assertThat(plant.backlogCost().mean() + plant.inventoryCost().mean() + plant.wipCost().mean())
        .isCloseTo(runs.interval().mean(), within(1e-6));

    Trajectories planned =
        ContinuousTime.simulate(shop, SimpleRule.meanCapacity(shop, SERIAL), 40, SERIAL);
    assertThat(planned.interval().mean() / 4000).isCloseTo(theory.averageCost(0), within(2.0));
    assertThat(runs.savingOver(planned).lower()).isPositive();
  }

  @Test
  void aFullBufferBlocksAndScrapIsLost() {
    Workshop shop =
        Workshop.builder("blocked")
            .periods(4)
            .addMachine(Machine.reliable("A").withCount(2))
            .addMachine(Machine.reliable("B"))
            .addPart(Part.of("P", 0, 1, 1))
            .addRoute(
                "P",
                Operation.on("A", 0.1).withYield(0.5).withCapacity(0),
                Operation.on("B", 1).withCapacity(2))
            .build();
    Rates flatOut = Rates.of(shop, Map.of("P.r1", 50.0), Map.of("P.r1.s1", 50.0, "P.r1.s2", 50.0));
    Trajectories runs =
        ContinuousTime.simulate(shop, (period, state, stocks) -> flatOut, 2, SERIAL);
    assertThat(runs.stock(0, 3, "P.r1.s2")).isCloseTo(2, within(1e-9));
    assertThat(runs.stock(0, 3, "P")).isCloseTo(4, within(1e-9));
    // Six good parts took twelve starts of 0.1, out of two machines' four periods.
    assertThat(runs.performance().utilisation("A").mean()).isCloseTo(1.2 / 8, within(1e-9));
  }

  @Test
  void theRulesBuildAheadUseAlternativesAndSeeTheDemandThatIsDrawn() {
    Workshop shop =
        Workshop.builder("peak")
            .periods(2)
            .addMachine(Machine.reliable("A"))
            .addMachine(Machine.reliable("B"))
            .addPart(Part.of("P", new double[] {0, 5}, 1, 10))
            .addPart(
                Part.of("Q", 1, 1, 10)
                    .withRandomDemand(
                        List.of(new Part.DemandLevel(0, 0.5), new Part.DemandLevel(2, 0.5))))
            .addMachine(Machine.reliable("C"))
            .addRoute("P", Operation.on("A", 0.5).orOn("B", 1))
            .addRoute("Q", Operation.on("C", 0.1))
            .build();
    Trajectories runs =
        ContinuousTime.simulate(shop, SimpleRule.meanCapacity(shop, SERIAL), 200, SERIAL);
    assertThat(runs.stock(0, 0, "P")).isCloseTo(2, within(1e-7));
    assertThat(runs.interval().upper()).isCloseTo(2, within(1e-6));
    assertThat(runs.performance().throughput("Q").upper()).isBetween(1.001, 1.2);
  }

  @Test
  void theSuggestedStepComesCloseToTheContinuousOptimum() {
    Workshop coarse = Workshops.read("short-outages");
    assertThat(coarse.stepWarning().orElseThrow()).contains("A step of 0.25, with 480 periods");
    WorkshopProgram model = WorkshopProgram.of(coarse.toBuilder().step(0.25).periods(120).build());
    Policy policy =
        BendersSolver.builder()
            .options(SERIAL)
            .iterationLimit(40)
            .build()
            .solve(model.program())
            .policy();
    BieleckiKumar theory = BieleckiKumar.of(coarse);
    assertThat(ContinuousTime.simulate(model, policy, 300, SERIAL).interval().mean() / 30)
        .isLessThan(1.25 * theory.averageCost(theory.hedgingLevel()));
  }
}
