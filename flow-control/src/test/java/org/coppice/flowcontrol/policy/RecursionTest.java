package org.coppice.flowcontrol.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Operation;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.Workshops;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecursionTest {
  private static final WorkshopSolver SOLVER = WorkshopSolver.create();
  private static final Grid RANGE = Grid.of("P1", -60, 15);

  private static double optimum(Workshop workshop) {
    return ExtensiveSolver.create().solve(WorkshopProgram.of(workshop).program()).objective();
  }

  @ParameterizedTest
  @CsvSource({"13, 1, 139.187596366", "13, 5, 139.187596366", "100, 3, 2286.28744820"})
  void agreesWithTheReferenceValues(int periods, int block, double optimum) {
    List<Workshop> blocks = SOLVER.blocks(Workshops.read("one-machine", periods), block, RANGE);
    assertThat(blocks.stream().mapToInt(Workshop::periods).sum()).isEqualTo(periods);
    assertThat(optimum(blocks.get(0))).isCloseTo(optimum, withinPercentage(1e-3));
  }

  @Test
  void givesTheHedgingCurveAcrossBlocks() {
    List<Workshop> blocks = SOLVER.blocks(Workshops.read("one-machine", 26), 8, RANGE);
    List<HedgingPoint> curve = SOLVER.hedgingCurve(blocks);
    assertThat(curve).hasSize(26);
    HedgingTest.assertCurve(curve, 1.5, 6, 11, 24);
  }

  @Test
  void followsStepsAndDemandsThatChange() {
    Workshop workshop =
        Workshop.builder("uneven")
            .steps(1, 0.5, 2, 1, 0.25, 1.5, 3)
            .addMachine(Machine.unreliable("M", 0.2, 0.4))
            .addPart(Part.of("P1", new double[] {1, 3, 0, 2, 1, 2.5, 1}, 1, 7))
            .addRoute("P1", Operation.on("M", 0.4).withWipCost(1))
            .build();
    assertThat(optimum(SOLVER.blocks(workshop, 2, RANGE).get(0)))
        .isCloseTo(optimum(workshop), withinPercentage(1e-3));
  }

  @Test
  void boundsTwoPartsCloselyFromBelow() {
    double[] axis = Grid.range(-400, 300, 50);
    Grid grid = Grid.of("P1", axis).and("P2", axis);
    double bound = optimum(SOLVER.blocks(Workshops.read("two-machine", 4), 2, grid).get(0));
    assertThat(bound).isBetween(2767.1519 * (1 - 1e-3), 2767.1519 * (1 + 1e-7));
  }

  @Test
  void saysSoWhenTheGridStopsShortOfTheHedgingLevel() {
    Workshop first = SOLVER.blocks(Workshops.read("one-machine"), 6, Grid.of("P1", -9)).get(0);
    assertThatThrownBy(() -> SOLVER.hedgingPoint(first))
        .isInstanceOf(UnsolvedException.class)
        .hasMessageContaining("let the grid reach");
  }
}
