package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The newsvendor's cuts, duals and rolling horizon, which all follow by hand. */
class CutsAndDualsTest {
  /** With a budget of 12, the last paper is sold only when demand is 14. */
  private static final Newsvendor TWELVE = Newsvendor.PLAIN.with("BUDGET 20", "BUDGET 12");

  @TempDir Path folder;

  @Test
  void exportsCutsByStateName() throws IOException {
    Path stem = TWELVE.in(folder);
    Path json = folder.resolve("cuts.json");
    Run.of("solve", stem, "--cuts", "single", "--export-cuts", json).exits(0);
    JsonNode function = new ObjectMapper().readTree(json.toFile()).get("value_functions").get(0);
    assertThat(function.get("state").toString()).isEqualTo("[\"BUY\"]");
    double highest = Double.NEGATIVE_INFINITY;
    for (JsonNode cut : function.get("cuts")) {
      highest =
          Math.max(
              highest, cut.get("intercept").asDouble() + 12 * cut.at("/slopes/BUY").asDouble());
    }
    assertThat(highest).isCloseTo(-2 * (0.4 * 10 + 0.6 * 12), within(1e-9));

    Path csv = folder.resolve("cuts.csv");
    Run.of("solve", stem, "--cuts", "single", "--export-cuts", csv).exits(0);
    assertThat(Csv.read(csv))
        .hasSize(2 * function.get("cuts").size())
        .filteredOn(row -> "BUY".equals(row.get("name")))
        .anySatisfy(row -> assertThat(Csv.number(row, "value")).isCloseTo(-1.2, within(1e-9)));
    Run.of("solve", stem, "--export-cuts", folder.resolve("cuts.txt")).isRefused(".csv or .json");
  }

  @Test
  void theReportPlotsASlice() throws IOException {
    Path stem = TWELVE.in(folder);
    Path page = folder.resolve("page.html");
    Run.of("solve", stem, "--report", page).exits(0);
    assertThat(Files.readString(page)).contains("<h2>Value function</h2>", "<figcaption>BUY<");
    Run.of("solve", stem, "--report", page, "--slice", "SELL").isRefused("SELL", "[BUY]");
    Run.of("solve", stem, "--report", page, "--slice-stage", 2).isRefused("--slice-stage");
    Run.of("solve", stem, "--slice", "BUY").isRefused("--report");
    Run.of("solve", Run.TEST_DATA.resolve("smps/heating"), "--report", page, "--slice-stage", 2)
        .exits(0);
    assertThat(Files.readString(page)).contains("all that follows stage 2");
  }

  @Test
  void simulatesDuals() throws IOException {
    Path stem = TWELVE.in(folder);
    Path csv = folder.resolve("paths.csv");
    Path page = folder.resolve("page.html");
    Run.of("simulate", stem, "--paths", 20, "--dual", "STO*", "--out", csv, "--report", page)
        .exits(0);
    List<Map<String, String>> rows = Csv.read(csv);
    double[] sold = values(rows, "primal", "SELL");
    double[] duals = values(rows, "dual", "STOCK");
    assertThat(sold).hasSize(20).containsOnly(10, 12);
    for (int path = 0; path < sold.length; path++) {
      assertThat(duals[path]).isEqualTo(sold[path] == 12 ? -2 : 0);
    }
    assertThat(Files.readString(page)).contains("<h2>Duals</h2>", "STOCK");
    Run.of("simulate", stem, "--dual", "WATER", "--out", csv).isRefused("no constraint", "WATER");
  }

  @Test
  void resumesAfterAChangeToTheFirstStageOnly() throws IOException {
    Path policy = folder.resolve("policy");
    Run.of("solve", Newsvendor.PLAIN.in(folder), "--save-policy", policy).exits(0);
    assertThat(Run.of("solve", TWELVE.in(folder), "--resume", policy, "--json").objective())
        .isCloseTo(12 - 2 * (0.4 * 10 + 0.6 * 12), within(1e-6));
    Run.of("solve", TWELVE.with("SELL COST -2", "SELL COST -3").in(folder), "--resume", policy)
        .isRefused("another model");
  }

  private static double[] values(List<Map<String, String>> rows, String kind, String name) {
    return rows.stream()
        .filter(row -> kind.equals(row.get("kind")) && name.equals(row.get("name")))
        .mapToDouble(row -> Csv.number(row, "value"))
        .toArray();
  }
}
