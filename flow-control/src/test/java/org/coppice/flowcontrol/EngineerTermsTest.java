package org.coppice.flowcontrol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.coppice.benders.Policy;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each term against a model that does without it, or against a closed form. */
class EngineerTermsTest {
  @TempDir Path folder;

  private static double optimum(WorkshopBuilder workshop) {
    return optimum(workshop, Formulation.CHAIN);
  }

  private static double optimum(WorkshopBuilder workshop, Formulation form) {
    return ExtensiveSolver.create()
        .solve(WorkshopProgram.of(workshop.build(), form).program())
        .objective();
  }

  private static WorkshopBuilder shop(int periods, double demand) {
    return Workshop.builder("shop").periods(periods).addPart(Part.of("P", demand, 1, 10));
  }

  private static void assertSame(double found, double expected) {
    assertThat(expected).isPositive();
    assertThat(found).isCloseTo(expected, within(1e-7 * expected));
  }

  private Workshop miniFab(String right, String wrong) throws IOException {
    String text = Files.readString(Workshops.file("mini-fab"));
    assertThat(text).contains(right);
    return WorkshopReader.read(
        Files.writeString(folder.resolve("f.toml"), text.replace(right, wrong)));
  }

  @ParameterizedTest
  @EnumSource(TransitionRule.class)
  void aCountAndAnAlternativeAgreeWithMachinesWrittenOut(TransitionRule rule) {
    Machine machine = Machine.unreliable("A", 0.2, 0.4);
    Machine twin = Machine.unreliable("B", 0.2, 0.4).withInitiallyUp(false);
    double routes =
        optimum(
            shop(4, 1.3)
                .transitions(rule)
                .addMachine(machine)
                .addMachine(twin)
                .addRoute("P", Operation.on("A", 1))
                .addRoute("P", Operation.on("B", 1)));
    assertSame(
        optimum(
            shop(4, 1.3)
                .transitions(rule)
                .addMachine(machine.withCount(2).withInitiallyDown(1))
                .addRoute("P", Operation.on("A", 1))),
        routes);
    assertSame(
        optimum(
            shop(4, 1.3)
                .transitions(rule)
                .addMachine(machine)
                .addMachine(twin)
                .addRoute("P", Operation.on("A", 1).orOn("B", 1))),
        routes);
  }

  @Test
  void aYieldIsASlowerMachineWithFewerDearerPartsBeforeIt() {
    assertSame(
        optimum(
            line(Operation.on("A", 0.4), Operation.on("B", 0.5).withWipCost(0.2).withYield(0.8))),
        optimum(line(Operation.on("A", 0.5), Operation.on("B", 0.625).withWipCost(0.25))));
  }

  private static WorkshopBuilder line(Operation first, Operation second) {
    return shop(4, 1)
        .addMachine(Machine.unreliable("A", 0.3, 0.5))
        .addMachine(Machine.unreliable("B", 0.1, 0.5))
        .addRoute("P", first, second);
  }

  @Test
  void whatAFullBufferCannotHoldIsHeldAsInventory() {
    // A makes 5 a period, so 4 of the 9 are made ahead: 1.5 in the buffer, and 2.5 finished.
    WorkshopBuilder peak =
        Workshop.builder("peak")
            .periods(2)
            .addPart(Part.of("P", new double[] {0, 9}, 1, 10))
            .addMachine(Machine.reliable("A"))
            .addMachine(Machine.reliable("B"))
            .addRoute(
                "P",
                Operation.on("A", 0.2),
                Operation.on("B", 0.01).withWipCost(0.1).withCapacity(1.5));
    assertSame(optimum(peak), 1.5 * 0.1 + 2.5);
  }

  @Test
  void randomDemandIsANewsvendorProblem() {
    // Period 2 needs 2 or 6, and 5 can be made. One part ahead costs 1, and saves 10 * 0.25.
    Part part =
        Part.of("P", new double[] {0, 4}, 1, 10)
            .withRandomDemand(
                List.of(new Part.DemandLevel(0.5, 0.75), new Part.DemandLevel(1.5, 0.25)));
    WorkshopBuilder shop =
        Workshop.builder("news")
            .periods(2)
            .addPart(part)
            .addMachine(Machine.reliable("A"))
            .addRoute("P", Operation.on("A", 0.2));
    assertSame(optimum(shop), 1);
    assertThat(part.demand(1)).isEqualTo(3);
  }

  @Test
  void uptimeIsTheIntegralOfTheChanceToBeUp() {
    double up = 0;
    double uptime = 0;
    for (int k = 0; k < 300_000; k++) {
      uptime += 1e-5 * up;
      up += 1e-5 * (0.7 * (1 - up) - 0.2 * up);
    }
    WorkshopBuilder shop =
        shop(1, 1)
            .step(3)
            .capacityRule(CapacityRule.UPTIME)
            .addMachine(Machine.unreliable("A", 0.2, 0.7).withInitiallyUp(false))
            .addRoute("P", Operation.on("A", 1));
    assertThat(optimum(shop)).isCloseTo(3 * 10 * (3 - uptime), within(1e-3));
  }

  @Test
  void aDiscountWeighsEachPeriodByItsStart() {
    WorkshopBuilder idle =
        shop(3, 1)
            .step(2)
            .discountRate(0.1)
            .addMachine(Machine.reliable("A").withInitiallyUp(false))
            .addRoute("P", Operation.on("A", 1));
    double expected = 2 * 10 * (2 + 4 * Math.exp(-0.2) + 6 * Math.exp(-0.4));
    assertSame(optimum(idle), expected);
    assertSame(optimum(idle, Formulation.FACTORED), expected);
  }

  @Test
  void theMiniFabIsReadAsWritten() {
    Workshop fab = Workshops.read("mini-fab");
    assertThat(fab.name()).isEqualTo("Mini-Fab");
    assertThat(fab.machineStates())
        .hasSize(18)
        .map(Object::toString)
        .contains("2 of Diffusion, Litho down");
    assertThat(fab.transitions()).isEqualTo(TransitionRule.EXACT);
    assertThat(fab.capacityRule()).isEqualTo(CapacityRule.UPTIME);
    // Diffusion is the limit: two machines, up 22.75 hours in 24, and the first visit loses 2%.
    assertSame(fab.capacityRatio(), 2 * 22.75 / 24 / (0.5 * (1.25 / 0.98 + 1.417)));
    assertThat(fab.stepWarning().orElseThrow())
        .contains("Litho, 0.5 hours", "0.25, with 672 periods");
    assertSame(
        optimum(
            fab.toBuilder().periods(2).initialStocks(Map.of("Wafer", -3.0)), Formulation.FACTORED),
        optimum(fab.toBuilder().periods(2).initialStocks(Map.of("Wafer", -3.0))));
  }

  @Test
  void meanTimesAreReciprocalRates() throws IOException {
    String text =
        Files.readString(Workshops.file("one-machine"))
            .replace("failure_rate = 0.01", "mtbf = 100")
            .replace("repair_rate = 0.09", "mttr = " + 1 / 0.09);
    Workshop same = WorkshopReader.read(Files.writeString(folder.resolve("one.toml"), text));
    assertThat(same.stepWarning()).isEmpty();
    assertThat(text).contains("mtbf", "mttr");
    assertSame(
        optimum(same.toBuilder().periods(6)),
        optimum(Workshops.read("one-machine", 6).toBuilder()));
  }

  @Test
  void readsAlternativesAndRandomDemand() throws IOException {
    Operation step =
        miniFab("yield = 0.98", "alternatives = [{ machine = 'Implant', time = 2 }]")
            .routes()
            .get(0)
            .operations()
            .get(2);
    assertThat(step.options())
        .containsExactly(new Operation.Option("Litho", 0.917), new Operation.Option("Implant", 2));
    assertThat(
            miniFab("demand = 0.5", "demand = 0.5\ndemand_factors = [0, 3]")
                .parts()
                .get(0)
                .demand(1))
        .isEqualTo(0.75);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mttr = 7 | mttr = 0 | 19 | mttr must be positive
          mttr = 7 | '' | 15 | "mttr" is missing
          mttr = 7 | failure_rate = 1 | 18 | give mtbf or failure_rate, not both
          count = 2 | count = 0 | 11 | count must lie between 1 and
          yield = 0.98 | yield = 98 | 37 | yield is a share
          yield = 0.98 | initial_level = 13 | 37 | its capacity is 12
          yield = 0.98 | alternatives = [{ machine = "Etch" }] | 37 | unknown machine "Etch"
          yield = 0.98 | alternatives = [{ machine = "Litho" }] | 37 | names Litho twice
          periods = 14 | periods = "infinite" | 6 | needs a discount_rate
          """)
  void namesTheLineAndTheCause(String right, String wrong, int line, String cause) {
    assertThatThrownBy(() -> miniFab(right, wrong))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(":" + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void aPolicyOfTheFirstReleaseStillFitsItsWorkshop() {
    Path saved =
        Workshops.file("re-entrant").resolveSibling("../policies/re-entrant-v1.policy").normalize();
    assertThat(
            Policy.load(saved, WorkshopProgram.of(Workshops.read("re-entrant")).program())
                .cutCount())
        .isPositive();
  }
}
