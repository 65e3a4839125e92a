package org.coppice.flowcontrol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.primitives.Doubles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.coppice.analysis.Simulator;
import org.coppice.benders.BendersResult;
import org.coppice.benders.BendersSolver;
import org.coppice.benders.Policy;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Node;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Step;
import org.coppice.solver.BoundKind;
import org.coppice.solver.ConfidenceInterval;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The factored formulation, solved on partitions, against the chain's deterministic equivalent. */
class ManyMachinesTest {
  private static final SolveOptions SERIAL = SolveOptions.defaults().withThreads(1);

  @TempDir Path folder;

  /** Returns a workshop of two to four unreliable machines, which uses every term. */
  private static Workshop random(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int units = random.nextInt(2, 5);
    WorkshopBuilder shop =
        Workshop.builder("random " + seed)
            .periods(units == 2 ? 4 : 3)
            .step(random.nextDouble(0.5, 1))
            .transitions(random.nextBoolean() ? TransitionRule.EXACT : TransitionRule.INDEPENDENT)
            .capacityRule(random.nextInt(3) == 0 ? CapacityRule.UPTIME : CapacityRule.STATE);
    int kinds = 0;
    while (units > 0) {
      int count = Math.min(units, random.nextInt(1, 3));
      shop.addMachine(
          Machine.unreliable("M" + kinds++, random.nextDouble(0.02, 0.6), random.nextDouble(0.1, 1))
              .withCount(count)
              .withInitiallyDown(random.nextInt(4) == 0 ? 1 : 0));
      units -= count;
    }
    for (int p = random.nextInt(2); p < 2; p++) {
      Part part = Part.of("P" + p, random.nextDouble(1, 5), 1, random.nextDouble(3, 30));
      List<Part.DemandLevel> levels =
          List.of(new Part.DemandLevel(0.5, 0.6), new Part.DemandLevel(2, 0.4));
      shop.addPart(p == 1 && random.nextBoolean() ? part.withRandomDemand(levels) : part);
      List<Operation> steps = new ArrayList<>();
      for (int s = random.nextInt(3); s < 3; s++) {
        int machine = random.nextInt(kinds);
        Operation step =
            Operation.on("M" + machine, random.nextDouble(0.03, 0.15))
                .withWipCost(random.nextDouble(0.1, 1))
                .withYield(random.nextBoolean() ? 1 : 0.9)
                .withCapacity(random.nextBoolean() ? Double.POSITIVE_INFINITY : random.nextInt(3));
        steps.add(
            kinds > 1 && random.nextInt(4) == 0
                ? step.orOn("M" + (machine + 1) % kinds, 0.3)
                : step);
      }
      shop.addRoute(part.name(), steps);
    }
    return shop.build();
  }

  private static StochasticProgram factored(Workshop workshop) {
    return WorkshopProgram.of(workshop, Formulation.FACTORED).program();
  }

  private static void check(long seed) {
    Workshop workshop = random(seed);
    double optimum =
        ExtensiveSolver.create(SERIAL).solve(WorkshopProgram.of(workshop).program()).objective();
    BendersResult result =
        BendersSolver.builder()
            .options(SERIAL)
            .exactBudget(0)
            .iterationLimit(40)
            .listener(
                pass ->
                    assertThat(pass.lowerBound())
                        .as("seed %s", seed)
                        .isLessThan(optimum + 1e-7 * (1 + optimum)))
            .build()
            .solve(factored(workshop));
    assertThat(result.boundKind()).isEqualTo(BoundKind.STATISTICAL);
    assertThat(result.lowerBound()).as("seed %s", seed).isGreaterThan(0.95 * optimum - 1e-6);
    ConfidenceInterval interval = result.confidenceInterval().orElseThrow();
    assertThat(interval.mean())
        .as("seed %s", seed)
        .isCloseTo(
            optimum, within(0.005 * optimum + 3 * (interval.upper() - interval.mean()) + 1e-6));
  }

  @Test
  void theBoundNeverPassesTheOptimumAndComesClose() {
    LongStream.range(0, 12).forEach(ManyMachinesTest::check);
  }

  @Test
  @Tag("sweep")
  void theSameOnManyWorkshops() {
    LongStream.range(12, 100).forEach(ManyMachinesTest::check);
  }

  @Test
  void bothFormulationsHaveTheSameRisk() {
    for (RiskMeasure risk :
        List.of(
            RiskMeasure.meanCvar(0.6, 0.2),
            RiskMeasure.worstCase(),
            RiskMeasure.entropic(0.05),
            RiskMeasure.chiSquared(0.3))) {
      for (long seed = 0; seed < 3; seed++) {
        Workshop workshop = random(seed);
        BendersSolver solver = BendersSolver.builder().options(SERIAL).build();
        BendersResult chain = solver.solve(WorkshopProgram.of(workshop).program().withRisk(risk));
        BendersResult factored = solver.solve(factored(workshop).withRisk(risk));

        assertThat(List.of(chain.status(), factored.status())).containsOnly(Status.OPTIMAL);
        assertThat(factored.objective())
            .as("%s, seed %s", risk, seed)
            .isCloseTo(chain.objective(), withinPercentage(1e-3));
      }
    }
  }

  @Test
  void theChainsPathsCostTheOptimumUnderAFactoredPolicy() {
    for (long seed = 0; seed < 6; seed++) {
      WorkshopProgram chain = WorkshopProgram.of(random(seed), Formulation.CHAIN);
      WorkshopProgram factored = WorkshopProgram.of(chain.workshop(), Formulation.FACTORED);
      Map<List<Step>, Double> chances = new LinkedHashMap<>();
      addPaths(chain.program().root(), List.of(), 1, chances);
      Policy policy =
          BendersSolver.builder()
              .options(SERIAL.withGap(1e-9))
              .build()
              .solve(factored.program())
              .policy();

      double[] costs =
          Simulator.create(SERIAL)
              .simulate(
                  policy,
                  chances.keySet().stream().map(path -> factored.restate(path, chain)).toList())
              .costs();

      double[] weights = Doubles.toArray(chances.values());
      assertThat(IntStream.range(0, costs.length).mapToDouble(k -> weights[k] * costs[k]).sum())
          .as("seed %s", seed)
          .isCloseTo(
              ExtensiveSolver.create(SERIAL).solve(chain.program()).objective(),
              withinPercentage(0.1));
    }
  }

  private static void addPaths(
      Node node, List<Step> before, double chance, Map<List<Step>, Double> paths) {
    for (int k = 0; k < node.outcomeCount(); k++) {
      List<Step> path = new ArrayList<>(before);
      path.add(Step.of(node, node.outcome(k)));
      double reach = chance * node.probability(k);
      if (node.transitions().isEmpty()) {
        paths.put(path, reach);
      }
      node.transitions()
          .forEach(arc -> addPaths(arc.target(), path, reach * arc.probability(), paths));
    }
  }

  @Test
  void onlyLargePlantsAreFactored() {
    assertThat(Formulation.suitedTo(Workshops.read("line-5"))).isEqualTo(Formulation.FACTORED);
    assertThat(Formulation.suitedTo(Workshops.read("six-machine"))).isEqualTo(Formulation.CHAIN);
    Workshop fab = Workshops.read("mini-fab");
    assertThat(Formulation.suitedTo(fab)).isEqualTo(Formulation.CHAIN);
    assertThat(Formulation.suitedTo(fab.toBuilder().periods(100).build()))
        .isEqualTo(Formulation.FACTORED);
    assertThat(WorkshopProgram.of(Workshops.read("line-5")).formulation())
        .isEqualTo(Formulation.CHAIN);
  }

  @Test
  void thirtyMachinesTrainAlikeOnAnyThreadsAndResume() throws IOException {
    WorkshopBuilder line = Workshop.builder("line").periods(3).addPart(Part.of("P", 1, 1, 10));
    List<Operation> steps = new ArrayList<>();
    for (int m = 0; m < 30; m++) {
      line.addMachine(Machine.unreliable("M" + m, 0.01, 0.2));
      steps.add(Operation.on("M" + m, 0.01).withCapacity(0));
    }
    WorkshopProgram model = WorkshopProgram.of(line.addRoute("P", steps).build());
    BendersSolver.Builder solver = BendersSolver.builder().iterationLimit(10);
    BendersResult one = solver.options(SERIAL).build().solve(model.program());
    BendersResult three = solver.options(SERIAL.withThreads(3)).build().solve(model.program());
    assertThat(three.lowerBound()).isEqualTo(one.lowerBound()).isPositive();
    assertThat(three.objective()).isEqualTo(one.objective());

    one.policy().save(folder.resolve("policy"));
    Policy saved = Policy.load(folder.resolve("policy"), model.program());
    assertThat(
            solver.startFrom(saved).iterationLimit(1).build().solve(model.program()).lowerBound())
        .isGreaterThan(one.lowerBound() - 1e-7);
    try (var controller = saved.open()) {
      Map<String, Double> owing =
          model.workshop().withInitialStocks(Map.of("P", -2.0)).initialStocks();
      assertThat(model.decide(controller, 2, MachineState.allUp(), owing).production().get("P"))
          .isCloseTo(3, within(1e-7));
      assertThat(model.decide(controller, 2, MachineState.down("M7"), owing).production().get("P"))
          .isCloseTo(0, within(1e-7));
    }
  }
}
