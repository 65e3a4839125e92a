package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands saa and analyze. */
class StatisticsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"monte-carlo", "latin-hypercube"})
  void saaBracketsTheOptimum(String sampling) throws IOException {
    String options = "--sample 30 --replications 5 --batches 5 --paths 100 --confidence 0.999";
    Run run =
        Run.with(options, "saa", Newsvendor.UNIFORM.in(folder), "--sampling", sampling, "--json");
    JsonNode json = run.exits(0).json();
    assertThat(json.get("status").asText()).isEqualTo("converged");
    assertThat(json.at("/lower_bound").doubleValue()).isBetween(-12.5, -11.0);
    assertThat(json.at("/upper_bound").doubleValue()).isBetween(-11.0, -10.0);
    assertThat(json.at("/upper_estimate/confidence_interval/1")).isEqualTo(json.get("upper_bound"));
    assertThat(json.at("/upper_estimate/confidence_level").doubleValue()).isEqualTo(0.999);
    assertThat(json.get("replications")).hasSize(5);
    assertThat(json.at("/first_stage/BUY").doubleValue()).isCloseTo(12, within(0.7));
    assertThat(run.err()).contains("Sample 5 of 5");
  }

  @Test
  void saaSaysWhatItCannotBound() throws IOException {
    Path news = Newsvendor.PLAIN.in(folder);
    assertThat(Run.with("--batches 2 --paths 9", "saa", news).exits(0).out())
        .contains("statistical", "95% from");
    assertThat(
            Run.with("--time-limit 0 --json", "saa", news)
                .exits(4)
                .json()
                .get("gap_estimate")
                .isNull())
        .isTrue();
    Run.with("--replications 1", "saa", news).isRefused("replications");
    assertThat(Run.of("saa", Newsvendor.INFEASIBLE.in(folder)).exits(3).out())
        .contains("infeasible");
  }

  /** Knowing the demand earns its mean, 12.4. Ordering that mean sells 0.4 * 10 + 0.6 * 12.4. */
  @Test
  void analyzeMatchesTheClosedForm() throws IOException {
    Path news = Newsvendor.PLAIN.in(folder);
    JsonNode json = Run.of("analyze", news, "--json").exits(0).json();
    Map.of("ws", -12.4, "rp", -10.8, "ev", -12.4, "eev", -10.48, "evpi", 1.6, "vss", 0.32)
        .forEach(
            (key, value) ->
                assertThat(json.get(key).doubleValue()).as(key).isCloseTo(value, within(1e-4)));
    assertThat(json.at("/ev_first_stage/BUY").doubleValue()).isCloseTo(12.4, within(1e-6));
    assertThat(Run.of("analyze", news).out()).containsPattern("EVPI +1.6 ");
  }

  @Test
  void analyzeExplainsAnInfeasibleMeanDecisionAndATreeTooLarge() throws IOException {
    Path news = Newsvendor.PLAIN.with(" L DEMAND", " E DEMAND").in(folder);
    assertThat(Run.of("analyze", news).exits(0).out())
        .containsPattern("VSS +inf ")
        .contains("EEV: infeasible");
    Run.of("analyze", Run.TWO_MACHINE, "--periods", 12).isRefused("4,194,304", "--sample");
  }
}
