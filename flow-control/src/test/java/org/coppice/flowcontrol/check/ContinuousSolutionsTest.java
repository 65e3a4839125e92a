package org.coppice.flowcontrol.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import org.coppice.flowcontrol.Machine;
import org.coppice.flowcontrol.Operation;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.Workshops;
import org.junit.jupiter.api.Test;

class ContinuousSolutionsTest {
  private static final Workshop PAPER = Workshops.read("one-machine");

  private static Workshop workshop(double failure, double repair, double demand) {
    return Workshop.builder("press")
        .addMachine(Machine.unreliable("M", failure, repair))
        .addPart(Part.of("P", demand, 1, 10))
        .addRoute("P", Operation.on("M", 0.5))
        .build();
  }

  @Test
  void theClosedFormGivesThePublishedLevel() {
    assertThat(BieleckiKumar.of(PAPER).hedgingLevel()).isCloseTo(4.9279, within(5e-5));
    assertThat(BieleckiKumar.of(workshop(0.001, 1, 0.5)).hedgingLevel()).isZero();
  }

  @Test
  void theSchemeRisesToThePublishedLevel() {
    KushnerDupuis scheme = KushnerDupuis.of(PAPER, -30, 10, 0.01, 0.01);
    assertThat(scheme.hedgingLevel()).isZero();
    double level = 0;
    for (int timeToGo = 20; timeToGo <= 500; timeToGo += 20) {
      assertThat(scheme.advanceTo(timeToGo).hedgingLevel()).isGreaterThanOrEqualTo(level);
      level = scheme.hedgingLevel();
    }
    assertThat(level).isCloseTo(4.9279, within(0.01));
  }

  @Test
  void bothAgreeOnAnotherMachine() {
    Workshop other = workshop(0.2, 0.9, 1.2);
    BieleckiKumar exact = BieleckiKumar.of(other);
    KushnerDupuis scheme = KushnerDupuis.of(other, -25, 10, 0.01, 0.008);
    double earlier = scheme.advanceTo(150).value(0, true);
    double growth = (scheme.advanceTo(160).value(0, true) - earlier) / 10;
    assertThat(scheme.hedgingLevel()).isCloseTo(exact.hedgingLevel(), within(0.04));
    assertThat(growth).isCloseTo(exact.averageCost(exact.hedgingLevel()), within(0.05));
  }

  @Test
  void aMachineThatCannotKeepUpFallsBehindAtFullRate() {
    KushnerDupuis scheme = KushnerDupuis.of(workshop(0, 0, 3), -10, 10, 0.01, 0.001).advanceTo(2);
    assertThat(scheme.value(0, true)).isCloseTo(10 * (3 - 2) * 2.0, within(0.05));
    assertThat(scheme.value(0, false)).isCloseTo(10 * 3 * 2.0, within(0.05));
  }

  @Test
  void refusesWhatTheyCannotSolve() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> KushnerDupuis.of(Workshops.read("two-machine")))
        .withMessageContaining("one machine");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> KushnerDupuis.of(PAPER, -30, 70, 0.01, 0.1))
        .withMessageContaining("time step");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> BieleckiKumar.of(workshop(1, 1, 1.5)))
        .withMessageContaining("capacity");
  }
}
