package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs on which HiGHS's own search is wrong, or never ends. */
class IntegerFaultsTest {
  @ParameterizedTest
  @ValueSource(strings = {"benders", "extensive"})
  void anOptimumThatPresolveCutsOffIsFound(String method) throws Exception {
    Path core = Run.shared("smps/highs").resolve("issue-2173.cor");
    assertThat(Run.of("solve", core, "--method", method, "--json").objective())
        .isCloseTo(-26770.8075, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"benders", "extensive"})
  void unboundedIntegersOfTheWrongParityAreInfeasible(String method) throws Exception {
    Path core = Run.TEST_DATA.resolve("faults/parity.cor");
    Run run = Run.of("solve", core, "--method", method, "--time-limit", 60, "--json");
    assertThat(run.exits(3).json().get("status").asText()).isEqualTo("infeasible");
  }
}
