package org.coppice.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class FromHistoryTest {
  private static final Path ROOT = Path.of(System.getProperty("coppice.root"));
  private static final Path INFLOWS = ROOT.resolve("test-data/how-to/inflows.csv");

  /** To use water at once wastes least, so no policy pays less than coal's price for that lack. */
  @Test
  void bothPoliciesLieBetweenHindsightAndUsingWaterAtOnce() throws IOException {
    double[] rain =
        Files.readAllLines(INFLOWS).stream()
            .skip(1)
            .mapToDouble(line -> Double.parseDouble(line.substring(8)))
            .toArray();
    double demand = 1.2 * Arrays.stream(rain, 0, 480).average().orElseThrow();
    double hindsight = 0;
    double hasty = 0;
    for (int year = 40; year < 50; year++) {
      double stored = demand;
      for (int t = 12 * year; t < 12 * year + 12; t++) {
        double lack = Math.max(0, demand - stored - rain[t]);
        stored = Math.min(3 * demand, stored + rain[t] + lack - demand);
        hindsight += lack / 10;
        hasty += (lack + 4 * Math.max(0, lack - 0.2 * demand)) / 10;
      }
    }
    double[] printed =
        ExamplesTest.numbersPrintedBy(none -> FromHistory.main(new String[] {INFLOWS.toString()}));
    assertThat(printed).hasSize(6);
    assertThat(printed[1]).isBetween(hindsight, 0.8 * hasty);
    assertThat(printed[4]).isBetween(hindsight, 0.8 * hasty);
    assertThat(printed[2]).isEqualTo(10);
  }

  @Test
  void thePageShowsTheWholeExampleInUnderSixtyLines() throws IOException {
    String source =
        Files.readString(
            ROOT.resolve("examples/src/main/java/org/coppice/examples/FromHistory.java"));
    assertThat(source.lines()).hasSizeLessThan(60);
    assertThat(Files.readString(ROOT.resolve("docs/how-to/from-data.md")))
        .contains(source.substring(source.indexOf("public final class")));
  }
}
