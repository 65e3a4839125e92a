package org.coppice.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.coppice.benders.BendersSolver;
import org.coppice.io.SofReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tutorial shows the code that is compiled, and what that code prints. */
class TutorialTest {
  private static final Path ROOT = Path.of(System.getProperty("coppice.root"));

  @Test
  void thePageShowsTheSource() throws IOException {
    Path source = ROOT.resolve("examples/src/main/java/org/coppice/examples/Tutorial.java");
    String code = Files.readString(source).replaceAll("\\s+", " ");
    assertThat(blocks("java"))
        .isNotEmpty()
        .allSatisfy(block -> assertThat(code).contains(block.replaceAll("\\s+", " ")));
  }

  @Test
  void itPrintsWhatThePageShowsAndWritesTheSameShop(@TempDir Path folder) throws IOException {
    Path written = folder.resolve("shop.sof.json");
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      Tutorial.main(new String[] {written.toString()});
    } finally {
      System.setOut(console);
    }
    assertThat(printed.toString(StandardCharsets.UTF_8))
        .isEqualToNormalizingNewlines(String.join("", blocks("text")));
    for (Path file : List.of(written, ROOT.resolve("test-data/how-to/shop.sof.json"))) {
      assertThat(BendersSolver.create().solve(SofReader.create().read(file).program()).objective())
          .isCloseTo(optimum(), within(2e-3));
    }
  }

  /** By dynamic programming over the stock that is left, in tens of units. */
  private static double optimum() {
    int most = 50;
    double[] beforeOrdering = new double[most + 1];
    for (int week = 8; week >= 1; week--) {
      double[] later = beforeOrdering.clone();
      Arrays.fill(beforeOrdering, Double.POSITIVE_INFINITY);
      for (int stock = 0; stock <= most; stock++) {
        for (int order = 0; order <= Math.min(5, most - stock); order++) {
          double cost = 40.0 * order;
          for (int demand = 2; demand <= 6; demand += 2) {
            int left = Math.max(0, stock + order - demand);
            int rush = Math.max(0, demand - stock - order);
            cost += (demand == 4 ? 0.4 : 0.3) * (10 * left + 100 * rush + later[left]);
          }
          beforeOrdering[stock] = Math.min(beforeOrdering[stock], cost);
        }
      }
    }
    return beforeOrdering[1];
  }

  private static List<String> blocks(String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(ROOT.resolve("docs/tutorial.md")))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
