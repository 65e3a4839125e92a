package org.coppice.flowcontrol.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Operation;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.TransitionRule;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopBuilder;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.model.Outcome;
import org.coppice.solver.Status;

/** Small workshops of every kind, zero costs and dead machines included, against the whole LP. */
class RandomWorkshopsTest {
  private static final WorkshopSolver SOLVER = WorkshopSolver.create();

  @Property(tries = 50, seed = "1", shrinking = ShrinkingMode.OFF)
  void theHedgingLevelsAndBothEndsOfThePlateauAreOptimal(@ForAll long seed) {
    WorkshopProgram model = WorkshopProgram.of(workshop(new Random(seed)));
    HedgingPoint point = SOLVER.hedgingPoint(model.workshop());
    double optimum = optimum(model, model.freeStocks());
    assertThat(point.status()).isEqualTo(Status.OPTIMAL);
    assertSame(point.cost(), optimum);
    if (point.isSustainable()) {
      assertSame(optimum(model, model.startingFrom(point.levels())), optimum);
    }
    for (String stock : point.levels().keySet()) {
      DoubleStream.of(point.plateauFrom(stock), point.plateauTo(stock))
          .map(end -> Math.max(-1000, Math.min(1000, end)))
          .mapToObj(end -> model.freeStocks().and(model.startingFrom(Map.of(stock, end))))
          .forEach(start -> assertSame(optimum(model, start), optimum));
    }
  }

  @Property(tries = 25, seed = "2", shrinking = ShrinkingMode.OFF)
  void theGridGivesTheOptimumAndTheRecursionNeverPassesIt(@ForAll long seed) {
    WorkshopProgram model = WorkshopProgram.of(workshop(new Random(seed)));
    Workshop workshop = model.workshop();
    Grid grid = Grid.of("P0", -8, 1, 9).and("P0.r1.s1", 0, 4);
    for (GridPoint point : SOLVER.grid(workshop, grid).points(workshop.initialState())) {
      Outcome start = model.startingFrom(point.stocks());
      assertSame(point.cost(), optimum(model, start));
      assertSame(point.cost(), optimum(model, start.and(model.runningAt(point.rates()))));
    }
    Workshop first = SOLVER.blocks(workshop, 2, grid).get(0);
    assertThat(optimum(WorkshopProgram.of(first), Outcome.none()))
        .isLessThanOrEqualTo(optimum(model, Outcome.none()) * (1 + 1e-7) + 1e-7);
  }

  private static void assertSame(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(2e-6 * (expected + 0.1)));
  }

  private static double optimum(WorkshopProgram model, Outcome start) {
    return ExtensiveSolver.create().solve(model.program().withFirstStage(start)).objective();
  }

  private static Workshop workshop(Random random) {
    int periods = random.nextInt(1, 5);
    WorkshopBuilder builder =
        Workshop.builder("random")
            .steps(random.doubles(periods, 0.3, 1).toArray())
            .transitions(TransitionRule.values()[random.nextInt(3)]);
    int machines = random.nextInt(1, 3);
    for (int m = 0; m < machines; m++) {
      builder.addMachine(
          Machine.unreliable("M" + m, random.nextInt(4) / 10.0, random.nextInt(6) / 10.0)
              .withInitiallyUp(random.nextInt(4) > 0));
    }
    for (int p = random.nextInt(2); p >= 0; p--) {
      double[] demand = random.ints(periods, 0, 6).asDoubleStream().toArray();
      builder.addPart(
          Part.of("P" + p, demand, random.nextInt(4), 3 * random.nextInt(8))
              .withInitialSurplus(random.nextInt(-3, 4)));
      for (int r = random.nextInt(2); r >= 0; r--) {
        List<Operation> steps = new ArrayList<>();
        for (int s = random.nextInt(3); s >= 0; s--) {
          steps.add(
              Operation.on("M" + random.nextInt(machines), random.nextInt(1, 5) / 25.0)
                  .withWipCost(random.nextInt(4) / 2.0)
                  .withInitialLevel(random.nextInt(3)));
        }
        builder.addRoute("P" + p, steps);
      }
    }
    return builder.build();
  }
}
