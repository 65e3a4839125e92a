package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.coppice.cli.output.Intervals;
import org.coppice.cli.report.Report;
import org.coppice.solver.ConfidenceInterval;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is printed claims no more than is known, and shows nothing that is the solver's own. */
class PlainOutputTest {
  @TempDir Path folder;

  @Test
  void aProofWithinAWideGapNamesIt() throws IOException {
    Path page = folder.resolve("wide.html");
    Path cycle = Run.TEST_DATA.resolve("exact/warehouse-cyclic.sof.json.gz");
    assertThat(Run.with("--prove --gap 0.2", "solve", cycle, "--report", page).exits(0).out())
        .containsPattern("Proved within [0-9.]+% of the optimum")
        .doesNotContain("have met");
    assertThat(page).content().contains("proved within").doesNotContain("proved optimal");
  }

  @Test
  void passesCountNodeSolvesAndAStrayEstimateIsExplainedOnce() {
    String err =
        Run.with("--periods 30 --trial-points 1 --iteration-limit 10", "solve", Run.TWO_MACHINE)
            .err();
    assertThat(err).contains("Node solves").containsOnlyOnce("can lie beyond a bound");
    assertThat(err.lines().filter(line -> line.contains(" sampled ")))
        .isNotEmpty()
        .noneMatch(line -> line.matches(".* 0 +[0-9.]+"));
  }

  @Test
  void copiesOfTheStateAndSquaresStayOutOfTablesAndReportsButNotOutOfJson() throws IOException {
    Path exported = folder.resolve("heating.sof.json");
    Run.of("export", Run.TEST_DATA.resolve("smps/heating"), "--out", exported).exits(0);
    Path page = folder.resolve("page.html");
    assertThat(Run.of("solve", exported, "--report", page).exits(0).out())
        .contains("First stage")
        .doesNotContain(".in", ".out");
    assertThat(text(page)).doesNotContain(".in", ".out");
    assertThat(Run.of("solve", exported, "--json").out()).contains(".in\"");

    Run.with(
        "--paths 5", "simulate", Run.TEST_DATA.resolve("how-to/shop.sof.json"), "--report", page);
    assertThat(text(page)).contains("rush").doesNotContain(".in", ".out");

    Path regulator = Run.TEST_DATA.resolve("exact/regulator-2.sof.json.gz");
    Run.with("--iteration-limit 1 --paths 5", "simulate", regulator, "--report", page);
    assertThat(text(page)).contains("Decisions").doesNotContain("square[", "_in");
  }

  @Test
  void anIntervalHasTheDigitsThatItsWidthLeavesAndIsRoundedOutwards() {
    assertThat(Intervals.describe(new ConfidenceInterval(16229.1, 16208.77, 16249.43, 0.95, 100)))
        .isEqualTo("95% interval 16208 to 16250");
  }

  @Test
  void noHeadingIsEmptyOrHasNothingUnderIt() throws IOException {
    Path page = folder.resolve("shop.html");
    Run.with("--periods 3", "solve", Run.TWO_MACHINE, "--report", page).exits(0);
    Document shop = Jsoup.parse(page.toFile());
    assertThat(shop.select("h2, th")).isNotEmpty().noneMatch(heading -> heading.text().isBlank());

    new Report("title").section("a").charts().section("b").text("c").section("d").write(page);
    assertThat(Jsoup.parse(page.toFile()).select("h2").eachText()).containsExactly("b");
  }

  private static String text(Path page) throws IOException {
    return Jsoup.parse(page.toFile()).body().text();
  }
}
