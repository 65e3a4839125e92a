package org.coppice.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ComparePlugInsTest {
  private static final Path ROOT = Path.of(System.getProperty("coppice.root"));

  /** It runs as a process, because its paths start at the project's folder. */
  @Test
  void comparesThreePlugInsOnTwoInstancesAndFiveSeeds(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("log");
    Process example =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                ComparePlugIns.class.getName(),
                folder.toString(),
                "4")
            .directory(ROOT.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(example.waitFor()).as(Files.readString(log)).isZero();

    assertThat(Files.readAllLines(folder.resolve("sampling.csv"))).hasSize(1 + 3 * 2 * 5);
    List<String[]> summary =
        Files.readAllLines(folder.resolve("sampling-summary.csv")).stream()
            .map(line -> line.split(","))
            .toList();
    assertThat(summary).hasSize(1 + 3 * 2);
    assertThat(summary).map(row -> row[3]).containsOnly("runs", "5");
    assertThat(summary)
        .as("each plug-in's median bound")
        .map(row -> row[7])
        .doesNotHaveDuplicates();
    assertThat(folder.resolve("sampling.tex")).content().contains("two machines & stratified & ");
    assertThat(folder.resolve("sampling.html"))
        .content()
        .contains("Bound against work", "Performance profiles", "&quot;band&quot;");
  }

  @Test
  void thePageShowsTheWholeExampleInUnderSixtyLines() throws Exception {
    String source =
        Files.readString(
            ROOT.resolve("examples/src/main/java/org/coppice/examples/ComparePlugIns.java"));
    assertThat(source.lines()).hasSizeLessThan(60);
    assertThat(Files.readString(ROOT.resolve("docs/how-to/compare-plug-ins.md")))
        .contains(source.substring(source.indexOf("public final class")));
  }
}
