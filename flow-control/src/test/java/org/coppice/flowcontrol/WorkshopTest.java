package org.coppice.flowcontrol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WorkshopTest {
  private static final List<Machine> MACHINES =
      List.of(Machine.unreliable("A", 0.3, 0.8), Machine.unreliable("B", 0.1, 0.5));

  @Test
  void eachRuleGivesItsProbabilities() {
    assertThat(TransitionRule.INDEPENDENT.probabilities(MACHINES, 1, 0.5))
        .containsExactly(
            new double[] {0.4 * 0.95, 0.6 * 0.95, 0.4 * 0.05, 0.6 * 0.05}, within(1e-15));
    assertThat(TransitionRule.JOINT.probabilities(MACHINES, 1, 0.5))
        .containsExactly(new double[] {0.4, 0.55, 0, 0.05}, within(1e-15));
  }

  @Test
  void exactTransitionsAreTheLimitOfManyShortJointSteps() {
    double[] reached = {0, 0, 1, 0};
    int steps = 100_000;
    for (int k = 0; k < steps; k++) {
      double[] next = new double[4];
      for (int from = 0; from < 4; from++) {
        double[] row = TransitionRule.JOINT.probabilities(MACHINES, from, 2.0 / steps);
        for (int to = 0; to < 4; to++) {
          next[to] += reached[from] * row[to];
        }
      }
      reached = next;
    }
    assertThat(TransitionRule.EXACT.probabilities(MACHINES, 2, 2))
        .containsExactly(reached, within(1e-5));
  }

  @Test
  void thePapersJointChainIsRefusedWithTheLargestValidStep() {
    WorkshopBuilder joint = Workshops.read("two-machine").toBuilder();
    assertThatIllegalArgumentException()
        .isThrownBy(joint.transitions(TransitionRule.JOINT)::build)
        .withMessageContaining("the largest valid step is 0.76923,");
    assertThat(WorkshopProgram.of(joint.step(1 / 1.3).build()).program().nodes(2)).hasSize(4);
  }

  @Test
  void warnsWhenDemandExceedsTheLongRunCapacity() {
    Workshop one = Workshops.read("one-machine");
    assertThat(one.capacityRatio()).isCloseTo(0.9 / 0.5, within(1e-9));
    assertThat(one.capacityWarning()).isEmpty();
    // M2 is up 5/6 of the time and M1 8/11. M2 helps with P1 at half speed, until both parts have
    // the same share x: 250 * 8/11 + (250 * 5/6 - 200 x) / 2 = 200 x.
    Workshop two = Workshops.read("two-machine");
    assertThat(two.capacityRatio()).isCloseTo((2000.0 / 11 + 625.0 / 6) / 300, within(1e-9));
    assertThat(two.capacityWarning().orElseThrow()).contains("95.3%", "M1, M2");
  }

  @Test
  void aWorkshopWithoutDemandHasCapacityToSpare() {
    Workshop idle =
        Workshop.builder("idle")
            .addMachine(Machine.reliable("M"))
            .addPart(Part.of("P", 0, 1, 1))
            .addRoute("P", Operation.on("M", 1))
            .build();
    assertThat(idle.capacityRatio()).isInfinite();
    assertThat(idle.capacityWarning()).isEmpty();
  }

  @Test
  void aSliceKeepsItsOwnStepsAndDemands() {
    Workshop tail = Workshops.read("re-entrant").slice(2, 4);
    assertThat(tail.horizon()).isEqualTo(3);
    assertThat(tail.parts().get(0).demand(0)).isEqualTo(16);
    assertThat(tail.slice(1, 2).parts().get(0).demand(0)).isEqualTo(12);
  }

  @Test
  void namesUnknownStocksAndMachines() {
    Workshop one = Workshops.read("one-machine");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> one.withInitialStocks(Map.of("P2", 1.0)))
        .withMessage("unknown stock \"P2\" (expected one of: P1, P1.r1.s1)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> one.withInitialState(MachineState.down("M2")))
        .withMessageContaining("unknown machine \"M2\"");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> WorkshopProgram.of(one).startingFrom(Map.of("P1.r1.s1", -1.0)))
        .withMessageContaining("cannot hold -1");
  }
}
