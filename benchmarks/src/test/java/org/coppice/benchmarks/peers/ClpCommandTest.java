package org.coppice.benchmarks.peers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import org.coppice.benchmarks.Programs;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ClpCommandTest {
  private static final double NONE = Double.POSITIVE_INFINITY;

  @BeforeEach
  void needsClp() {
    assumeTrue(Peer.CLP.isInstalled());
  }

  @Test
  void everyAlgorithmFindsAMaximum() throws IOException {
    for (String algorithm : List.of("primal", "dual", "barrier")) {
      JsonNode answer =
          Transcript.of(0, new ClpCommand(), Programs.BAKERY, "--algorithm", algorithm).answer();
      assertOptimum(answer, 109.5);
      assertThat(answer.path("lp_seconds").asDouble())
          .isStrictlyBetween(0.0, answer.path("seconds").asDouble());
      assertThat(answer.path("bound_kind").asText()).isEqualTo("exact");
      assertThat(answer.path("threads").asInt()).isEqualTo(1);
    }
  }

  @Test
  void everyKindOfNumberMayBeRandom() throws IOException {
    assertOptimum(solve(Programs.allRandom()), 23.55);
  }

  @Test
  void takesARiskMeasure() throws IOException {
    // It stocks 30, and rushes 10 with a weight of 0.65 / 4 + 0.35.
    RiskMeasure risk = RiskMeasure.meanCvar(0.35, 0.25);
    assertOptimum(solve(Programs.newsvendor(2, 100, NONE).withRisk(risk)), 60 + 30 * 0.5125);
  }

  @Test
  void tellsWhenThereIsNoOptimum() throws IOException {
    assertThat(status(solve(Programs.newsvendor(1, 20, 5)))).isEqualTo("infeasible");
    assertThat(status(solve(Programs.newsvendor(-1, NONE, 5)))).isEqualTo("unbounded");
  }

  @Test
  void stopsAtTheTimeLimit() throws IOException {
    String plant = Programs.DATA.resolve("workshops/two-machine.toml").toString();
    JsonNode answer =
        Transcript.of(0, new ClpCommand(), plant, "--periods=6", "--time-limit=0.001").answer();
    assertThat(status(answer)).isEqualTo("time_limit");
    assertThat(answer.path("lp_seconds").asDouble()).isEqualTo(0.001);
    assertThat(answer.has("objective")).isFalse();
  }

  @Test
  void refusesIntegers() {
    var builder = StochasticProgram.minimize("whole");
    builder.addStage("only").addIntegerVariable("count", 1, 0, 3);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solve(builder.build()))
        .withMessageContaining("no integer variables");
  }

  @Test
  void tellsItsVersion() {
    assertThat(Transcript.of(0, new ClpCommand(), "--version").out.toString())
        .matches("Clp [\\d.]+\\R");
  }

  private static JsonNode solve(StochasticProgram program) throws IOException {
    return new ClpCommand().solve(program, Peer.CLP.driver(), new Transcript().console);
  }

  private static String status(JsonNode answer) {
    return answer.path("status").asText();
  }

  private static void assertOptimum(JsonNode answer, double optimum) {
    assertThat(status(answer)).isEqualTo("optimal");
    assertThat(answer.path("objective").asDouble()).isCloseTo(optimum, within(1e-6));
  }
}
