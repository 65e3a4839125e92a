package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerifyCommandTest {
  private static final Path BAKERY = Run.TEST_DATA.resolve("smps/bakery");
  private static final Path FIXTURE = Run.TEST_DATA.resolve("certificates/bakery-v1.certificate");

  @TempDir Path folder;

  @Test
  void aCertificateOfVersion1ProvesTheOptimum() throws IOException {
    JsonNode json = Run.of("verify", BAKERY, "--certificate", FIXTURE, "--json").exits(0).json();
    assertThat(json.get("status").asText()).isEqualTo("optimal");
    assertThat(json.get("lower_bound").doubleValue()).isBetween(-109.5 - 1e-11, -109.5 + 1e-13);
    assertThat(json.get("upper_bound").doubleValue()).isBetween(-109.5 - 1e-13, -109.5 + 1e-11);
    assertThat(json.get("gap").doubleValue()).isBetween(0.0, 1e-12);
    assertThat(json.get("largest_violation").asText()).isEqualTo("0");
    assertThat(json.get("assumed_box").isNull()).isTrue();
    assertThat(Run.of("verify", BAKERY, "--certificate", FIXTURE).exits(0).out())
        .contains("optimal", "-109.5", "bounds have met");
  }

  @Test
  void whatEitherMethodWritesVerifies() throws IOException {
    Path file = folder.resolve("bakery.certificate.gz");
    for (String method : List.of("benders", "extensive")) {
      Run.with("--risk worst-case --method " + method, "solve", BAKERY, "--certificate", file)
          .exits(0);
      JsonNode json =
          Run.with("--risk worst-case --json", "verify", BAKERY, "--certificate", file)
              .exits(0)
              .json();
      // Baking 20 is safe, and earns 3 each.
      assertThat(json.get("lower_bound").doubleValue()).isBetween(-60.0001, -60 + 1e-13);
      assertThat(json.get("upper_bound").doubleValue()).isBetween(-60 - 1e-13, -59.9999);
    }
  }

  @Test
  void aProgramWithoutCertificatesIsRefusedBeforeItIsSolved() {
    Path file = folder.resolve("bakery.certificate");
    Run run =
        Run.with("--risk entropic --risk-aversion 1", "solve", BAKERY, "--certificate", file)
            .exits(2);
    assertThat(run.err()).contains("certificates cover", "entropic");
    assertThat(run.out()).isEmpty();
    assertThat(file).doesNotExist();
  }

  @Test
  void theRiskOptionsAndTheGapApply() throws IOException {
    // Baking 50 for a demand of 20 earns 15.
    JsonNode json =
        Run.with("--risk worst-case --json", "verify", BAKERY, "--certificate", FIXTURE)
            .exits(1)
            .json();
    assertThat(json.get("status").asText()).isEqualTo("numerical_failure");
    assertThat(json.get("upper_bound").doubleValue()).isBetween(-15.001, -14.999);
    Run.with("--risk worst-case --gap 10", "verify", BAKERY, "--certificate", FIXTURE).exits(0);
  }

  @Test
  void aViolationIsPlaced() throws IOException {
    Path file = altered("decision 0 20 1 30", "decision 0 50");
    assertThat(Run.of("verify", BAKERY, "--certificate", file).exits(1).out())
        .containsPattern("Upper bound +none")
        .contains("row DEMAND in stage DAY", "line 10");
  }

  @Test
  void aStoppedSolveExitsAsItDid() throws IOException {
    Path file = altered("(?s)optimal(.*?)decision.*", "time_limit$1end");
    JsonNode json = Run.of("verify", BAKERY, "--certificate", file, "--json").exits(4).json();
    assertThat(json.get("upper_bound").isNull()).isTrue();
    assertThat(json.get("largest_violation").isNull()).isTrue();
  }

  @Test
  void anAssumedBoxIsNamed() throws IOException {
    Path file = altered("multipliers c0 0.6 c1 1.65", "multipliers c0 1");
    assertThat(Run.with("--box 60", "verify", BAKERY, "--certificate", file).exits(1).out())
        .contains("This assumes |x| <= 60 for BAKE (stage 1)");
    JsonNode json = Run.with("--box 60 --json", "verify", BAKERY, "--certificate", file).json();
    assertThat(json.at("/assumed_box/size").doubleValue()).isEqualTo(60);
    assertThat(json.at("/assumed_box/variables/0").asText()).isEqualTo("BAKE (stage 1)");
    assertThat(json.get("lower_bound").doubleValue()).isBetween(-126.001, -125.999);
  }

  @Test
  void badUsageAndInputAreNamed() throws IOException {
    Run.of("verify", BAKERY).isRefused("--certificate");
    Run.of("verify", BAKERY, "--certificate", folder.resolve("absent")).isRefused("no such file");
    Run.of("verify", BAKERY, "--certificate", altered("-27", "NaN")).isRefused("altered:5", "NaN");
    Run.with("--box 0", "verify", BAKERY, "--certificate", FIXTURE).isRefused("box");
    Run.with("--gap -1", "verify", BAKERY, "--certificate", FIXTURE).isRefused("gap");
    Run.with("--risk entropic --risk-aversion 1", "verify", BAKERY, "--certificate", FIXTURE)
        .isRefused("entropic");
  }

  private Path altered(String pattern, String replacement) throws IOException {
    return Files.writeString(
        folder.resolve("altered"), Files.readString(FIXTURE).replaceFirst(pattern, replacement));
  }
}
