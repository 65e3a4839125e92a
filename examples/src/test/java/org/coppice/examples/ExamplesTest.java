package org.coppice.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Runs each example, and checks what it prints against values found without an LP solver. */
class ExamplesTest {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+([.,]\\d+)?");
  private static final Path ROOT = Path.of(System.getProperty("coppice.root"));

  static double[] numbersPrintedBy(Consumer<String[]> main) {
    PrintStream console = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true));
    try {
      main.accept(new String[0]);
    } finally {
      System.setOut(console);
    }
    return NUMBER
        .matcher(printed.toString())
        .results()
        .mapToDouble(found -> Double.parseDouble(found.group().replace(',', '.')))
        .toArray();
  }

  @Test
  void newsvendorOrdersTheCriticalFractile() {
    assertThat(numbersPrintedBy(Newsvendor::main))
        .containsExactly(new double[] {14, 1.5 * (0.2 * 10 + 0.8 * 14) - 14}, within(1e-9));
  }

  @Test
  void financialPlanningMatchesTheTextbook() {
    assertThat(numbersPrintedBy(FinancialPlanning::main))
        .containsExactly(-1.514, 41.5, 1.25, 65.1, 1.06, 36.7, 12.01);
  }

  @Test
  void hydroThermalMatchesDynamicProgramming() {
    double optimum = hydroOptimum();
    double[] printed = numbersPrintedBy(HydroThermal::main);
    assertThat(printed[0]).isCloseTo(optimum, within(0.06));
    assertThat(printed[2]).isEqualTo(15 + 10);
    assertThat(optimum).isBetween(printed[3], printed[4]);
  }

  /** The data are whole numbers and the rows a network, so whole levels suffice. */
  private static double hydroOptimum() {
    int[] inflows = {10, 40, 90};
    double[][] transitions = {{0.6, 0.3, 0.1}, {0.25, 0.5, 0.25}, {0.1, 0.4, 0.5}};
    double[][] future = new double[3][151];
    for (int month = 12; month > 1; month--) {
      double[][] before = new double[3][151];
      for (int weather = 0; weather < 3; weather++) {
        for (int level = 0; level <= 150; level++) {
          double cost = bestMonth(level + inflows[weather], future[weather]);
          for (int last = 0; last < 3; last++) {
            before[last][level] += transitions[last][weather] * cost;
          }
        }
      }
      future = before;
    }
    return bestMonth(100, future[1]);
  }

  private static double bestMonth(int water, double[] future) {
    return IntStream.rangeClosed(0, Math.min(80, water))
        .mapToDouble(
            release ->
                2 * (90 - release)
                    + 5 * Math.max(0, 50 - release)
                    + future[Math.min(150, water - release)])
        .min()
        .orElseThrow();
  }

  @Test
  void plugInMatchesASearchOverCapacities() {
    double[] printed = numbersPrintedBy(CustomPlugIn::main);
    for (int run = 0; run < 2; run++) {
      double aversion = 0.8 * run;
      double best =
          IntStream.rangeClosed(0, 5000)
              .mapToDouble(k -> capacityCost(k / 100.0, aversion))
              .min()
              .orElseThrow();
      assertThat(capacityCost(printed[2 * run], aversion)).isCloseTo(best, within(1e-9));
      assertThat(printed[2 * run + 1]).isCloseTo(best, within(0.005));
    }
    assertThat(printed[2]).isGreaterThan(printed[0]);
  }

  private static double capacityCost(double built, double aversion) {
    double[] probabilities = {0.45, 0.3, 0.25};
    double[] rents =
        IntStream.of(10, 20, 40).mapToDouble(demand -> 3 * Math.max(0, demand - built)).toArray();
    double mean = IntStream.range(0, 3).mapToDouble(k -> probabilities[k] * rents[k]).sum();
    double excess =
        IntStream.range(0, 3)
            .mapToDouble(k -> probabilities[k] * Math.max(0, rents[k] - mean))
            .sum();
    return built + mean + aversion * excess;
  }

  @Test
  void readmeShowsTheNewsvendorAsItIsCompiled() throws IOException {
    Path source = ROOT.resolve("examples/src/main/java/org/coppice/examples/Newsvendor.java");
    assertThat(between(ROOT.resolve("README.md"), "```java", "```"))
        .isNotBlank()
        .isEqualTo(between(source, "// README begins", "// README ends"));
  }

  private static String between(Path file, String first, String last) throws IOException {
    List<String> lines =
        Files.readAllLines(file).stream()
            .dropWhile(line -> !line.strip().equals(first))
            .skip(1)
            .takeWhile(line -> !line.strip().equals(last))
            .toList();
    return String.join("\n", lines).stripIndent();
  }
}
