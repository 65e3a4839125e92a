package org.coppice.benders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.coppice.extensive.ExtensiveForm;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.SmpsReader;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Audit;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The public instances against their published optima. */
class ReferenceTableTest {
  private static final Path FOLDER =
      Path.of(System.getProperty("coppice.shared", "../shared"), "smps");

  /** Deterministic equivalents with more rows than this take more than a few seconds. */
  private static final double MOST_ROWS = 45_000;

  record Row(String name, List<Path> files, long scenarios, double optimum) {
    StochasticProgram read() {
      return SmpsReader.create().read(files);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Row> rows() throws IOException {
    assumeTrue(Files.isDirectory(FOLDER), "the public instances are absent");
    return Files.readAllLines(FOLDER.resolve("reference.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t"))
        .map(
            cells ->
                new Row(
                    cells[0],
                    Stream.of(cells).skip(1).limit(3).map(FOLDER::resolve).toList(),
                    Long.parseLong(cells[5]),
                    Double.parseDouble(cells[6])));
  }

  @TestFactory
  Stream<DynamicTest> everyRowReachesItsOptimum() throws IOException {
    return DynamicTest.stream(
        rows(),
        Row::name,
        row -> {
          StochasticProgram program = row.read();
          assertThat(program.scenarioCount()).contains(BigInteger.valueOf(row.scenarios));
          if (ExtensiveForm.of(program).rowCount() <= MOST_ROWS) {
            assertOptimal(ExtensiveSolver.create().solve(program), row.optimum);
          }
          Result result = BendersSolver.create().solve(program);
          assertOptimal(result, row.optimum);
          if (row.scenarios <= 256) {
            Audit audit = Audit.of(result);
            assertThat(audit.largestViolation()).isLessThan(1e-6);
            assertThat(audit.objective()).isCloseTo(result.objective(), withinPercentage(1e-5));
          }
        });
  }

  @Test
  void variantsReachThePublishedValues() throws IOException {
    assertOptimal(BendersSolver.create().solve(named("dakota").withSense(Sense.MAXIMIZE)), 1730);
    assertOptimal(BendersSolver.create().solve(named("sslp_5_25-50").relaxed()), -160.0633597);
  }

  /** Its nodes have many equally good decisions. Only if they pick alike do their states merge. */
  @Test
  void tiesDoNotMultiplyStates() throws IOException {
    assertThat(BendersSolver.create().solve(named("pltexpa-6-6")).nodeSolves())
        .isLessThan(7776 / 10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pltexpa-4-16", "4node-1024", "sgpf5y-5"})
  void oneAndTwoThreadsGiveTheSameResult(String name) throws IOException {
    assertThat(Agreement.trace(named(name), 2)).isEqualTo(Agreement.trace(named(name), 1));
  }

  private static StochasticProgram named(String name) throws IOException {
    return rows().filter(row -> row.name.equals(name)).findFirst().orElseThrow().read();
  }

  private static void assertOptimal(Result result, double optimum) {
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.objective()).isCloseTo(optimum, withinPercentage(2e-4));
  }
}
