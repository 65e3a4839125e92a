package org.coppice.flowcontrol.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.coppice.benders.BendersSolver;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Operation;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.Workshops;
import org.coppice.model.Outcome;
import org.coppice.solver.Cancellation;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;

class HedgingTest {
  private static final WorkshopSolver SOLVER = WorkshopSolver.create();

  /** Checks a curve that rises by one period's demand at each of the given periods to go. */
  static void assertCurve(List<HedgingPoint> curve, double rise, int... rises) {
    for (int k = 0; k < curve.size(); k++) {
      int toGo = k + 1;
      assertThat(curve.get(k).status()).isEqualTo(Status.OPTIMAL);
      assertThat(curve.get(k).levels().get("P1"))
          .as("%s periods to go", toGo)
          .isCloseTo(rise * Arrays.stream(rises).filter(at -> at <= toGo).count(), within(1e-4));
    }
  }

  @Test
  void theCurvesAreThoseOfAnExactDynamicProgram() {
    Workshop workshop = Workshops.read("one-machine", 30);
    List<HedgingPoint> curve = SOLVER.hedgingCurve(workshop);
    assertThat(curve).hasSize(30);
    assertCurve(curve, 1.5, 6, 11, 24);
    assertCurve(SOLVER.hedgingCurve(workshop.toBuilder().step(2).build()), 1, 8, 12, 17, 27);
  }

  @Test
  void oneMachineHoldsItsLevelOnlyWhileItIsUp() {
    List<HedgingPoint> points = SOLVER.hedgingPoints(Workshops.read("one-machine"));
    assertThat(points)
        .map(HedgingPoint::state)
        .containsExactly(MachineState.allUp(), MachineState.down("M1"));
    assertThat(points).map(HedgingPoint::isSustainable).containsExactly(true, false);
    assertThat(points).noneMatch(HedgingPoint::isTied);
    assertThat(points.get(0).plateauFrom("P1")).isCloseTo(1.5, within(1e-6));
    assertThat(points.get(0).plateauTo("P1")).isCloseTo(4.5, within(1e-6));
  }

  @Test
  void theSixMachineLevelsAreTheReferenceOnesAndFigure14IsOnTheirPlateau() {
    HedgingPoint point = SOLVER.hedgingPoint(Workshops.read("six-machine"));
    Map<String, Double> reference =
        Map.of(
            "P1.r1.s2", 880.0 / 3,
            "P2.r1.s2", 200.0 / 3,
            "P2.r2.s2", 200.0 / 3,
            "P3.r2.s2", 240.0,
            "P4.r1.s2", 300.0);
    assertThat(point.cost()).isCloseTo(2976.21312277, withinPercentage(2e-4));
    assertThat(point.levels())
        .hasSize(18)
        .allSatisfy(
            (stock, level) -> {
              assertThat(level).isCloseTo(reference.getOrDefault(stock, 0.0), within(1e-4));
              assertThat(Workshops.FIGURE_14.getOrDefault(stock, 0.0))
                  .isBetween(point.plateauFrom(stock) - 1e-4, point.plateauTo(stock) + 1e-4);
            });
  }

  @Test
  void thePlateauEndsWhereTheDeterministicEquivalentStartsToRise() {
    Workshop workshop = Workshops.read("two-machine", 3);
    assertPlateausAreWhole(workshop, SOLVER.hedgingPoints(workshop));
  }

  @Test
  void thePlateauCoversEveryWayToShareAStockBetweenLikeParts() {
    Workshop twins =
        Workshop.builder("twins")
            .periods(6)
            .addMachine(Machine.unreliable("M", 0.05, 0.4))
            .addPart(Part.of("P1", 100, 1, 9))
            .addPart(Part.of("P2", 100, 1, 9))
            .addRoute("P1", Operation.on("M", 0.004).withWipCost(1))
            .addRoute("P2", Operation.on("M", 0.004).withWipCost(1))
            .build();
    List<HedgingPoint> points = SOLVER.hedgingPoints(twins);
    assertThat(points).anyMatch(HedgingPoint::isTied);
    assertPlateausAreWhole(twins, points);
  }

  private static void assertPlateausAreWhole(Workshop workshop, List<HedgingPoint> points) {
    for (HedgingPoint point : points) {
      WorkshopProgram model = WorkshopProgram.of(workshop.withInitialState(point.state()));
      for (String part : List.of("P1", "P2")) {
        double least = point.cost();
        assertThat(costWith(model, part, point.plateauFrom(part))).isCloseTo(least, within(1e-4));
        assertThat(costWith(model, part, point.plateauTo(part))).isCloseTo(least, within(1e-4));
        assertThat(costWith(model, part, point.plateauFrom(part) - 5)).isGreaterThan(least + 1e-3);
        assertThat(costWith(model, part, point.plateauTo(part) + 5)).isGreaterThan(least + 1e-3);
      }
    }
  }

  private static double costWith(WorkshopProgram model, String stock, double level) {
    Outcome others = model.freeStocks().and(model.startingFrom(Map.of(stock, level)));
    return ExtensiveSolver.create().solve(model.program().withFirstStage(others)).objective();
  }

  @Test
  void aBufferThatCostsNothingHasAPlateauWithoutEnd() {
    HedgingPoint point = SOLVER.hedgingPoint(Workshops.read("re-entrant"));
    assertThat(point.levels().get("tile.r1.s1")).isZero();
    assertThat(point.plateauTo("tile.r1.s1")).isInfinite();
    assertThat(point.plateauTo("tile.r1.s2")).isFinite();
  }

  @Test
  void largeSamplesSettleOnTheWholeTreesLevelAndCost() {
    Workshop workshop = Workshops.read("one-machine");
    double whole = SOLVER.hedgingPoint(workshop).cost();
    double smallError = 0;
    double largeError = 0;
    for (int seed = 1; seed <= 4; seed++) {
      WorkshopSolver seeded =
          WorkshopSolver.create(BendersSolver.create(SolveOptions.defaults().withSeed(seed)));
      HedgingPoint large = seeded.withSample(50_000).hedgingPoint(workshop);
      assertThat(large.levels().get("P1")).isCloseTo(3, within(1e-6));
      largeError += Math.abs(large.cost() - whole);
      smallError += Math.abs(seeded.withSample(100).hedgingPoint(workshop).cost() - whole);
    }
    assertThat(largeError).isPositive().isLessThan(smallError / 4).isLessThan(4 * 0.03 * whole);
  }

  @Test
  void cancellationEndsTheWorkAndKeepsTheFinishedPoints() {
    Cancellation stop = new Cancellation();
    SolveOptions options = SolveOptions.defaults().withThreads(1).withCancellation(stop);
    WorkshopSolver solver =
        WorkshopSolver.create(BendersSolver.create(options))
            .withProgress(
                (done, total) -> {
                  if (done == 6) {
                    stop.cancel();
                  }
                });
    assertThatThrownBy(() -> solver.hedgingCurve(Workshops.read("one-machine")))
        .isInstanceOf(CancellationException.class)
        .isInstanceOfSatisfying(
            StudyInterrupted.class,
            e ->
                assertThat(e.hedgingPoints())
                    .map(point -> Math.round(2 * point.levels().get("P1")))
                    .containsExactly(0L, 0L, 0L, 0L, 0L, 3L));
  }

  @Test
  void aSolveThatStopsFarFromTheOptimumGivesNoLevels() {
    BendersSolver brief =
        BendersSolver.builder()
            .options(SolveOptions.defaults().withThreads(1))
            .iterationLimit(1)
            .build();
    HedgingPoint point =
        WorkshopSolver.create(brief).hedgingPoint(Workshops.read("two-machine", 9));
    assertThat(point.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(point.levels()).isEmpty();
    assertThat(point.isSustainable()).isFalse();
  }
}
