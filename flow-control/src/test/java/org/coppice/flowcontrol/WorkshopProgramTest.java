package org.coppice.flowcontrol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.coppice.extensive.ExtensiveSolver;
import org.junit.jupiter.api.Test;

class WorkshopProgramTest {
  private static double optimum(Workshop workshop) {
    return ExtensiveSolver.create().solve(WorkshopProgram.of(workshop).program()).objective();
  }

  @Test
  void theDeterministicEquivalentGivesTheReferenceValues() {
    Workshop two = Workshops.read("two-machine", 4);
    assertThat(optimum(two)).isCloseTo(2767.1519, withinPercentage(2e-4));
    assertThat(optimum(two.toBuilder().transitions(TransitionRule.EXACT).build()))
        .isCloseTo(2441.82215117, withinPercentage(2e-4));
    assertThat(optimum(Workshops.read("six-machine", 4)))
        .isCloseTo(5411.7683184, withinPercentage(2e-4));
    Workshop down =
        Workshops.read("one-machine")
            .withInitialStocks(Map.of("P1", 3.0))
            .withInitialState(MachineState.down("M1"));
    assertThat(optimum(down)).isCloseTo(490.428795460, withinPercentage(2e-4));
  }
}
