package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkshopCommandsTest {
  private static final Path ONE_MACHINE = Run.TEST_DATA.resolve("workshops/one-machine.toml");

  @TempDir Path folder;

  @Test
  void hedgePrintsTheLevelThePlateauAndTheCurve() {
    assertThat(Run.with("--curve", "hedge", ONE_MACHINE).exits(0).out().replaceAll(" +", " "))
        .contains("Machines: all up.", "production equals demand", "P1 3 1.5 to 4.5")
        .contains("Machines: M1 down.", "must start above its level", "P1 9 10.5\n")
        .contains("1 to 5 3 to 15 optimal 0", "6 to 10 18 to 30 optimal 1.5");
  }

  @Test
  void aLongStepGetsAWarningWithAStepThatWouldDo() {
    Path file = Run.TEST_DATA.resolve("workshops/short-outages.toml");
    assertThat(Run.with("--initial-state-only --periods 3", "hedge", file).exits(0).err())
        .contains("longer than the mean outage of Litho, 0.5", "A step of 0.25", "uptime");
  }

  @Test
  void simulateAnswersThePlantsQuestionsAndItsReportLeadsWithTheDecision() throws IOException {
    Path page = folder.resolve("plant.html");
    JsonNode plant =
        Run.with("--paths 400 --json", "simulate", ONE_MACHINE, "--report", page)
            .exits(0)
            .json()
            .get("plant");
    assertThat(plant.at("/policy/throughput/mean").asDouble())
        .isCloseTo(plant.at("/policy/utilisation/M1/mean").asDouble(), within(1e-9))
        .isBetween(0.45, 0.5);
    assertThat(plant.at("/mean_capacity/policy_saves/mean").asDouble())
        .isCloseTo(
            plant.at("/mean_capacity/cost/mean").asDouble()
                - plant.at("/policy/cost/mean").asDouble(),
            within(1e-6));
    assertThat(plant.at("/mean_capacity/inventory/mean").asDouble()).isCloseTo(0, within(1e-9));
    assertThat(Jsoup.parse(page.toFile()).select("h2").eachText())
        .startsWith("Rates in period 1 (all up)", "Service and cost", "Stocks");
  }

  @Test
  void hedgeReachesALongHorizonInBlocks() throws IOException {
    JsonNode json =
        Run.with(
                "--periods 30 --block 5 --axis P1=-45,15 --initial-state-only --json",
                "hedge",
                ONE_MACHINE)
            .exits(0)
            .json();
    assertThat(json.get("status").asText()).isEqualTo("optimal");
    assertThat(json.get("points")).hasSize(1);
    assertThat(json.at("/points/0/time_to_go").asDouble()).isEqualTo(90);
    assertThat(json.at("/points/0/levels/P1").asDouble()).isCloseTo(4.5, within(1e-4));
    assertThat(json.at("/points/0/plateau/P1/1").asDouble()).isCloseTo(6, within(1e-4));
  }

  @Test
  void gridWritesTheReferenceValuesAndTheirRates() throws IOException {
    Path csv = folder.resolve("grid.csv");
    Run.with("--axis P1=-10,0,3 --all-states", "grid", ONE_MACHINE, "--out", csv).exits(0);
    List<Map<String, String>> rows = Csv.read(csv);
    assertThat(rows).hasSize(6);
    assertThat(Csv.number(rows.get(0), "cost")).isCloseTo(1149.06879429, withinPercentage(2e-4));
    assertThat(Csv.number(rows.get(0), "production[P1]")).isCloseTo(1, within(1e-6));
    assertThat(rows.get(5)).containsEntry("machines", "M1 down").containsEntry("initial[P1]", "3");
    assertThat(Csv.number(rows.get(5), "cost")).isCloseTo(490.428795460, withinPercentage(2e-4));
  }

  @Test
  void gridDefaultsToThePapersAxesAndToStandardOutput() {
    Run run = Run.with("--periods 2", "grid", Run.TWO_MACHINE).exits(0);
    List<String> lines = run.out().lines().toList();
    assertThat(lines).hasSize(101);
    assertThat(lines.get(1)).contains(",-200,-200,optimal,");
    assertThat(lines.get(100)).contains(",700,700,optimal,");
    assertThat(run.err()).contains("100 of 100 points proved", "exceeds long-run capacity");
  }

  @Test
  void gridAnswersWithTheNearestPointAndSimulatesItsPolicy() throws IOException {
    JsonNode json =
        Run.with("--axis P1=-3:6:1.5 --at P1=2.6 --simulate 500 --json", "grid", ONE_MACHINE)
            .exits(0)
            .json();
    assertThat(json.at("/nearest/stocks/P1").asDouble()).isEqualTo(3);
    assertThat(json.at("/nearest/production/P1").asDouble()).isCloseTo(0.5, within(1e-4));
    assertThat(json.get("points")).hasSize(14);
    // No policy beats the continuous-time optimum, which is about 142.6.
    assertThat(json.at("/simulation/confidence_interval/1").asDouble()).isBetween(142.6, 250.0);
  }

  @Test
  void namesStayTextInPagesAndCsv() throws IOException {
    String name = "=1+1<script>";
    Path file = folder.resolve("odd.toml");
    Files.writeString(file, Files.readString(ONE_MACHINE).replace("P1", name));
    Path page = folder.resolve("page.html");
    Path csv = folder.resolve("out.csv");
    for (String command : List.of("grid", "hedge")) {
      Run.with("--periods 6", command, file, "--report", page, "--out", csv).exits(0);
      Document document = Jsoup.parse(page);
      assertThat(document.select("script")).hasSize(2);
      assertThat(document.select(".chart").eachAttr("data-chart"))
          .anyMatch(chart -> chart.contains("\"lines\"") && chart.contains(name))
          .anyMatch(chart -> chart.contains("\"diagram\""));
    }
    assertThat(Csv.read(csv)).hasSize(14).allMatch(row -> row.get("stock").startsWith("'" + name));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "grid | --axis P9=0,1 | unknown stock \"P9\"",
        "grid | --axis P1=5:1:1 | rising range",
        "grid | --axis P1=a,b | rising range",
        "grid | --axis P1=0 --axis P1=1 | two axes",
        "grid | --axis P1=0:1e9:1 | 100000 points at most",
        "grid | --axis P1.r1.s1=-1,0 | cannot be negative",
        "grid | --at P1.r1.s1=2 | needs an --axis",
        "grid | --simulate 1 | two paths",
        "hedge | --down M7 | unknown machine \"M7\"",
        "hedge | --block 5 | --block needs an --axis",
        "hedge | --axis P1=0 | --axis needs --block",
        "hedge | --sample 0 | at least 1",
        "hedge | --step 12 | the largest valid step is 11.1111",
      })
  void explainsBadUsage(String command, String options, String cause) {
    Run.with(options, command, ONE_MACHINE).isRefused(cause);
  }

  @Test
  void reproduceWritesNothingThatItCouldNotProve() throws IOException {
    Path file = Files.writeString(folder.resolve("taken"), "");
    Run.of("reproduce", "--out", file).isRefused("is a file");
    Path out = folder.resolve("paper");
    Run.with("--time-limit 0", "reproduce", "--out", out).exits(4);
    assertThat(out).isEmptyDirectory();
  }
}
