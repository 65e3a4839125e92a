package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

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
import org.junit.jupiter.params.provider.ValueSource;

class OutputFilesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"benders", "extensive"})
  void theSolutionHoldsEveryNode(String method) throws IOException {
    Path file = folder.resolve("solution.csv");
    Run.of("solve", Newsvendor.PLAIN.in(folder), "--method", method, "--solution", file).exits(0);
    List<Map<String, String>> rows = Csv.read(file);
    assertThat(value(rows, "1", "BUY")).isCloseTo(14, within(1e-4));
    assertThat(value(rows, "2", "SELL")).isCloseTo(10, within(1e-4));
    assertThat(value(rows, "2", "DEMAND")).isCloseTo(-2, within(1e-6));
    assertThat(value(rows, "3", "SELL")).isCloseTo(14, within(1e-4));
    assertThat(
            rows.stream()
                .filter(row -> row.get("kind").equals("cost"))
                .mapToDouble(row -> Csv.number(row, "probability") * Csv.number(row, "value"))
                .sum())
        .isCloseTo(Newsvendor.OPTIMUM, within(1e-4));
    assertThat(rows.get(rows.size() - 1)).containsEntry("parent", "1").containsEntry("stage", "2");
  }

  @Test
  void aLargeSolutionIsCutAtAWholeStageWithAWarning() throws IOException {
    Path file = folder.resolve("solution.csv");
    Run run =
        Run.with("--periods 4 --solution-nodes 30", "solve", Run.TWO_MACHINE, "--solution", file);
    assertThat(run.exits(0).err()).contains("first 3 of 4 stages", "--solution-nodes");
    assertThat(Csv.read(file).stream().map(row -> row.get("node")).distinct()).hasSize(1 + 4 + 16);
  }

  @Test
  void aHalfTrainedPolicyStillGivesItsFirstStage() throws IOException {
    Path file = folder.resolve("solution.csv");
    Run run =
        Run.with(
            "--iteration-limit 1", "solve", Run.shared("smps").resolve("bl42"), "--solution", file);
    assertThat(run.exits(4).err()).contains("only the first stage");
    assertThat(Csv.read(file).stream().map(row -> row.get("stage"))).containsOnly("1");
  }

  @Test
  void namesStayText() throws IOException {
    String markup = "</script><script>alert(1)</script>";
    Path news =
        Newsvendor.PLAIN.with("BUY", markup).with("NEWS", markup).with("SELL", "=1+1").in(folder);
    Path solution = folder.resolve("solution.csv");
    Path report = folder.resolve("report.html");
    Run run = Run.of("solve", news, "--json", "--solution", solution, "--report", report).exits(0);
    assertThat(run.json().get("first_stage").has(markup)).isTrue();
    assertThat(Csv.read(solution).stream().map(row -> row.get("name")))
        .contains(markup, "'=1+1")
        .doesNotContain("=1+1");
    Document page = Jsoup.parse(report);
    assertThat(page.select("script")).hasSize(2);
    assertThat(page.title()).isEqualTo(markup);
    assertThat(page.select("td").eachText()).contains(markup, "optimal");
    assertThat(page.select("figcaption").eachText()).contains("Bounds");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--solution", "--report", "--save-policy", "--checkpoint", "--failed-lp"})
  void aBadPathIsFoundBeforeTheSolve(String option) throws IOException {
    Path news = Newsvendor.PLAIN.in(folder);
    Run run = Run.of("solve", news, option, folder.resolve("absent/file"));
    run.isRefused("cannot write", "absent/file");
    assertThat(run.err()).doesNotContain("Pass");
    Run.of("solve", news, option, folder).isRefused("folder");
  }

  @Test
  void noOutputReplacesAnInputOrAnotherOutput() throws IOException {
    Path news = Newsvendor.PLAIN.in(folder);
    Path core = Path.of(news + ".cor");
    Run.of("solve", core, "--solution", core).isRefused("is an input");
    Run.of("solve", news, "--report", core).isRefused("is an input");
    assertThat(core).hasContent(Newsvendor.PLAIN.core());
    Path both = folder.resolve("both");
    Run.of("solve", news, "--solution", both, "--report", both).isRefused("two outputs");
  }

  @Test
  void aFullDiskIsReportedAfterTheResult() throws IOException {
    assumeTrue(Files.exists(Path.of("/dev/full")));
    Run run = Run.of("solve", Newsvendor.PLAIN.in(folder), "--solution", "/dev/full").exits(2);
    assertThat(run.out()).contains("-10.8");
    assertThat(run.err()).contains("cannot write /dev/full");
  }

  private static double value(List<Map<String, String>> rows, String node, String name) {
    return rows.stream()
        .filter(row -> row.get("node").equals(node) && row.get("name").equals(name))
        .mapToDouble(row -> Csv.number(row, "value"))
        .findFirst()
        .orElseThrow();
  }
}
