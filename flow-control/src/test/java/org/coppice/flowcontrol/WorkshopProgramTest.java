package org.coppice.flowcontrol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.coppice.benders.BendersSolver;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.SmpsReader;
import org.coppice.io.SmpsWriter;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.BoundKind;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkshopProgramTest {
  private static void assertProved(Result result, double optimum) {
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.boundKind()).isEqualTo(BoundKind.EXACT);
    assertThat(result.lowerBound()).isCloseTo(optimum, withinPercentage(2e-4));
    assertThat(result.upperBound()).isCloseTo(optimum, withinPercentage(2e-4));
  }

  private static Result solve(Workshop workshop) {
    return BendersSolver.create().solve(WorkshopProgram.of(workshop).program());
  }

  // The values come from independent programs.
  @ParameterizedTest
  @CsvSource({
    "one-machine, 13,    ,    ,   , 139.187596366",
    "one-machine, 13, -10,    ,   , 1149.06879429",
    "one-machine, 13,   3,    , M1, 490.428795460",
    "one-machine, 50,    ,    ,   , 1024.75102770",
    "two-machine, 4,     ,    ,   , 2767.1519",
    "two-machine, 8,     ,    ,   , 10108.6714736",
    "two-machine, 8,  200, 200,   , 9582.70721776",
    "two-machine, 8, -200, 700, M2, 15908.6615245",
    "two-machine, 9,     ,    ,   , 12503.2805702",
    "six-machine, 4,     ,    ,   , 5411.7683184",
    "six-machine, 5,     ,    ,   , 8853.89360886",
  })
  void provesTheReferenceValues(
      String name, int periods, Double first, Double second, String down, double optimum) {
    Map<String, Double> stocks = new HashMap<>();
    stocks.compute("P1", (part, none) -> first);
    stocks.compute("P2", (part, none) -> second);
    Workshop workshop =
        Workshops.read(name, periods)
            .withInitialStocks(stocks)
            .withInitialState(down == null ? MachineState.allUp() : MachineState.down(down));
    assertProved(solve(workshop), optimum);
  }

  @Test
  void bothMethodsGiveTheValueOfExactTransitions() {
    Workshop workshop =
        Workshops.read("two-machine", 4).toBuilder().transitions(TransitionRule.EXACT).build();
    assertProved(solve(workshop), 2441.82215117);
    assertProved(
        ExtensiveSolver.create().solve(WorkshopProgram.of(workshop).program()), 2441.82215117);
  }

  @Test
  void theStocksOfFigure14AreAsGoodAsFreeStocks() {
    WorkshopProgram model = WorkshopProgram.of(Workshops.read("six-machine"));
    StochasticProgram free = model.program().withFirstStage(model.freeStocks());
    assertProved(BendersSolver.create().solve(free), 2976.21312277);
    assertProved(solve(model.workshop().withInitialStocks(Workshops.FIGURE_14)), 2976.21312277);
  }

  @Test
  void aReEntrantRouteSharesItsMachineAndEachPeriodHasItsOwnStepAndDemand() {
    // Period 2 asks for 12 parts. Finished ones are costly to hold, so period 1 does the first step
    // of 0.5 / 0.1 = 5. Period 2 finishes those in 0.75, and makes 1.25 / 0.25 = 5 more.
    Workshop workshop =
        Workshop.builder("loop")
            .steps(0.5, 2)
            .addMachine(Machine.reliable("M"))
            .addPart(Part.of("P", new double[] {0, 6}, 90, 7))
            .addRoute("P", Operation.on("M", 0.1), Operation.on("M", 0.15).withWipCost(0.2))
            .build();
    WorkshopProgram model = WorkshopProgram.of(workshop);
    Result result = ExtensiveSolver.create().solve(model.program());
    assertProved(result, 5 * 0.5 * 0.2 + (12 - 10) * 2 * 7);
    Rates rates = model.rates(0, result::value);
    assertThat(rates.processing().get("P.r1.s1")).isCloseTo(10, within(1e-9));
    assertThat(rates.production().get("P")).isCloseTo(0, within(1e-9));
    assertThat(rates.load().get("M")).isCloseTo(1, within(1e-9));
    assertThat(model.stocks(0, result::value).get("P.r1.s2")).isCloseTo(5, within(1e-9));
  }

  @Test
  void smpsReadsBackToTheSameValue(@TempDir Path folder) throws IOException {
    for (Workshop workshop :
        List.of(Workshops.read("re-entrant"), Workshops.read("six-machine", 3))) {
      StochasticProgram program = WorkshopProgram.of(workshop).program();
      List<Path> files = SmpsWriter.write(program, folder.resolve(workshop.name()));
      assertProved(
          ExtensiveSolver.create().solve(SmpsReader.create().read(files)),
          solve(workshop).objective());
    }
  }

  @Test
  void refusesAProgramThatWouldNotFitInMemory() {
    WorkshopBuilder large = Workshops.read("one-machine", 100_000).toBuilder();
    for (int m = 0; m < 11; m++) {
      large.addMachine(Machine.unreliable("spare" + m, 0.1, 0.1));
    }
    assertThatThrownBy(() -> WorkshopProgram.of(large.build(), Formulation.CHAIN))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("4096 machine states");
  }
}
