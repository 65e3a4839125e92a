package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on programs without a horizon. */
class CyclesCommandTest {
  private static final Path WAREHOUSE = Run.TEST_DATA.resolve("exact/warehouse-cyclic.sof.json.gz");
  private static final Path BATTERY = Run.TEST_DATA.resolve("exact/battery-cyclic.sof.json.gz");

  @TempDir Path folder;

  private static void encloses(Run run, double optimum) throws IOException {
    JsonNode json = run.exits(0).json();
    assertThat(json.get("status").asText()).isEqualTo("optimal");
    assertThat(json.get("bound_kind").asText()).isEqualTo("exact");
    assertThat(json.get("lower_bound").doubleValue()).isLessThan(optimum * (1 + 1e-9));
    assertThat(json.get("upper_bound").doubleValue()).isGreaterThan(optimum * (1 - 1e-9));
  }

  @Test
  void seasonsWithMarkovStatesAreProved() throws IOException {
    encloses(Run.with("--prove --gap 1e-3 --json", "solve", BATTERY), 5736.900146);
  }

  @Test
  void aStationaryPolicyIsSavedAndSimulated() throws IOException {
    Path policy = folder.resolve("warehouse.policy");
    Path csv = folder.resolve("paths.csv");
    Path solution = folder.resolve("solution.csv");
    encloses(
        Run.with(
            "--prove --json",
            "solve",
            WAREHOUSE,
            "--save-policy",
            policy,
            "--solution",
            solution,
            "--report",
            folder.resolve("solve.html")),
        259664);
    assertThat(Csv.read(solution)).extracting(row -> row.get("label")).contains("week#20");

    JsonNode json =
        Run.with(
                "--paths 50 --steps 200 --json",
                "simulate",
                WAREHOUSE,
                "--policy",
                policy,
                "--out",
                csv,
                "--report",
                folder.resolve("runs.html"))
            .exits(0)
            .json();
    assertThat(json.get("steps").intValue()).isEqualTo(200);
    double halfWidth =
        json.at("/confidence_interval/1").doubleValue() - json.get("mean").doubleValue();
    assertThat(Math.abs(json.get("mean").doubleValue() - 259664)).isLessThan(2 * halfWidth);
    List<Map<String, String>> orders =
        Csv.read(csv).stream()
            .filter(row -> "order".equals(row.get("name")) && "1".equals(row.get("path")))
            .toList();
    assertThat(orders)
        .hasSize(199)
        .last()
        .satisfies(row -> assertThat(row).containsEntry("stage", "200"));

    Path given =
        Files.writeString(
            folder.resolve("given.csv"), "path,stage,label\na,2,week#1\na,3,week#20\na,4,week#3\n");
    assertThat(
            Run.of("simulate", WAREHOUSE, "--policy", policy, "--given", given, "--json")
                .exits(0)
                .json()
                .get("steps")
                .intValue())
        .isEqualTo(4);
  }

  @Test
  void whatNeedsAnEndSaysSo() {
    assertThat(Run.of("info", BATTERY).exits(0).out())
        .contains("25 stages that repeat from stage 2", "has a cycle");
    Run.with("--method extensive", "solve", WAREHOUSE)
        .isRefused("cycle", "deterministic equivalent");
    Run.with("--sample 5", "solve", WAREHOUSE).isRefused("cycle");
    Run.of("analyze", WAREHOUSE).isRefused("cycle");
    Run.of("saa", WAREHOUSE).isRefused("cycle");
    Run.of("export", WAREHOUSE, "--out", folder.resolve("warehouse.mps")).isRefused("cycle");
  }
}
