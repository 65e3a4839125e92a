package org.coppice.benchmarks.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.coppice.cli.command.Console;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HarnessTest {
  private static final Path ROOT = Path.of(System.getProperty("coppice.root"));

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void smokeListRunsSideBySide() throws Exception {
    assertThat(run(ROOT.resolve("benchmarks/lists/smoke.toml"))).as(err.toString()).isZero();

    List<String[]> rows =
        Files.readAllLines(folder.resolve("smoke.csv")).stream()
            .skip(1)
            .map(l -> l.split(",", -1))
            .toList();
    assertThat(rows).hasSize(5);
    assertThat(rows.get(0)).startsWith("heating", "benders", "1", "60", "optimal");
    assertThat(Double.parseDouble(rows.get(0)[5])).isCloseTo(93, within(2e-4));
    assertThat(rows.get(0)[11]).as("lp_seconds of Benders").isEmpty();
    assertThat(rows.get(1)[11]).as("lp_seconds of simplex").isNotEmpty();
    if (Files.exists(Path.of("/proc/self/status"))) {
      assertThat(Double.parseDouble(rows.get(0)[13])).isBetween(20.0, 2000.0);
    }
    assertThat(out.toString()).contains("No values conflict", "| Geometric mean |");
    assertThat(folder.resolve("smoke.html"))
        .content(StandardCharsets.UTF_8)
        .contains("Performance profile", "Seconds against tree size");
  }

  @Test
  void wrongValuesAndFailedRunsFailTheCommand() throws Exception {
    Files.copy(ROOT.resolve("test-data/sof/bakery.sof.json"), folder.resolve("my own.sof.json"));
    Path list =
        list(
            """
            configurations = [{ name = "default" }]
            instances = [
              { name = "own", arguments = ["my own.sof.json"], optimum = 110 },
              { name = "gone", arguments = "{shared}/missing.toml" },
            ]
            """);
    assertThat(run(list)).isEqualTo(1);
    assertThat(err.toString())
        .contains("own: the list gives at least 110.0, but default at most 109.")
        .contains("gone: default ended with error", "missing.toml");
  }

  @Test
  void coppiceIsTimedToTheTextbooksBound() throws Exception {
    assertThat(run(race(), "--time-limit=1")).as(err.toString()).isZero();
    assertThat(err.toString()).containsPattern("heating, textbook: reached.*\\Rheating, default: ");
    assertThat(Files.readAllLines(folder.resolve("list-bounds.csv")))
        .filteredOn(line -> line.startsWith("heating,textbook,"))
        .last()
        .satisfies(
            line ->
                assertThat(Double.parseDouble(line.split(",", -1)[4])).isCloseTo(93, within(1e-6)));
    assertThat(folder.resolve("list-bounds.html")).content().contains("heating", "textbook");
  }

  @Test
  void aRunEndsAtTheStatedBound() throws Exception {
    // Textbook SDDP never stops by itself.
    assertThat(run(race(), "--measure=stated-bound", "--configuration=textbook")).isZero();
    assertThat(out.toString()).contains("| textbook | reached |").doesNotContain("default");
  }

  @Test
  void anotherInstallationIsRacedAndCutOff() throws Exception {
    Path other = folder.resolve("other");
    Files.writeString(
        other,
        "#!/bin/sh\n[ $1 = --version ] && echo 0.9 || echo '{\"status\": \"time_limit\"}'\n");
    assertThat(other.toFile().setExecutable(true)).isTrue();
    assertThat(run(race(), "--measure=solve", "--against=" + other, "--cutoff=7")).isZero();
    assertThat(out.toString()).contains("other installation: 0.9", "| > 7 |");
  }

  @Test
  void anotherInstallationGetsTheFlagsOfTheFirstConfigurationEvenIfThatIsABaseline()
      throws Exception {
    Path other = folder.resolve("other");
    Path heard = folder.resolve("heard");
    Files.writeString(
        other,
        "#!/bin/sh\necho \"$@\" >> '%s'\nexec '%s' \"$@\"\n"
            .formatted(heard, folder.resolve("coppice")));
    assertThat(other.toFile().setExecutable(true)).isTrue();
    Path list =
        list(
            """
            configurations = [{ name = "loose", flags = "--gap 0.01", baseline = true }]
            instances = [{ name = "heating", arguments = ['%s'] }]
            """
                .formatted(ROOT.resolve("test-data/smps/heating")));

    assertThat(run(list, "--against=" + other)).as(err.toString()).isZero();
    assertThat(heard).content().contains("--gap 0.01");
    assertThat(out.toString()).contains("| loose | optimal |", "| other installation | optimal |");
  }

  @Test
  void theStatedBoundStandsInForABaselineThatIsLeftOut() throws Exception {
    assertThat(run(race(), "--configuration=default")).as(err.toString()).isZero();
    assertThat(out.toString()).contains("to reach the stated bound", "| heating | 92 |");
  }

  @Test
  void policiesArePricedOnTheGivenPaths() throws Exception {
    assertThat(run(priced(ROOT.resolve("test-data/paths/bakery.csv")))).as(err.toString()).isZero();
    List<String[]> rows =
        Files.readAllLines(folder.resolve("list.csv")).stream()
            .map(line -> line.split(",", -1))
            .toList();
    assertThat(rows.get(0)[14]).isEqualTo("paths_mean");
    assertThat(rows.get(2)).startsWith("bakery", "textbook", "1", "2");
    assertThat(rows.get(3)).startsWith("bakery", "\"default policy\"", "1", "60");
    assertThat(Double.parseDouble(rows.get(3)[14]))
        .isCloseTo(Double.parseDouble(rows.get(2)[14]), within(1e-4));
    assertThat(out.toString()).contains("| bakery | default policy | 60 |");
  }

  @Test
  void pathsThatCannotBeReadFailTheCommand() throws Exception {
    assertThat(run(priced(folder.resolve("gone.csv")), "--configuration=default")).isEqualTo(1);
    assertThat(err.toString()).contains("default policy ended with error", "gone.csv");
  }

  @Test
  void generatedModelsAreWrittenAndTheirPassesCounted() throws Exception {
    Path list =
        list(
            """
            measure = "pass"
            configurations = [{ name = "narrow", flags = "--iteration-limit 2 --trial-points 1" }]
            instances = [
              { name = "river", arguments = "{generated}/cascade-2.sof.json" },
              { name = "unknown", arguments = "{generated}/river-2.sof.json" },
            ]
            """);
    assertThat(run(list, "--generate", "--only=river")).isZero();
    assertThat(folder.resolve("generated/cascade-2.sof.json")).isNotEmptyFile();
    assertThat(folder.resolve("list.csv")).doesNotExist();

    assertThat(run(list, "--only=river")).as(err.toString()).isZero();
    assertThat(out.toString()).contains("| river | narrow | 2 |");

    assertThat(run(list)).isEqualTo(2);
    assertThat(err.toString()).contains("cannot generate river-2.sof.json");
  }

  @Test
  void everySeedIsRunAndItsWorkIsRead() throws Exception {
    Path list =
        list(
            """
            seeds = [7]
            measure = "best-bound"
            configurations = [{ name = "narrow", flags = "--iteration-limit 3 --trial-points 1" }]
            [[instances]]
            name = "shop"
            arguments = ['%s', '--periods', '12']
            """
                .formatted(ROOT.resolve("test-data/workshops/two-machine.toml")));
    assertThat(run(list, "--seeds=3,4")).as(err.toString()).isZero();
    List<String[]> rows =
        Files.readAllLines(folder.resolve("list.csv")).stream()
            .map(line -> line.split(",", -1))
            .toList();
    assertThat(rows).map(row -> row[16]).containsExactly("seed", "3", "4");
    assertThat(rows).map(row -> row[18]).doesNotHaveDuplicates().doesNotContain("");
    assertThat(folder.resolve("list.html")).content().contains("Bound against work");

    Files.writeString(list, Files.readString(list).replace("'--periods'", "'--sample'"));
    assertThat(run(list)).isEqualTo(2);
    assertThat(err.toString()).contains("shop draws a sample");
  }

  @Test
  void peersAreRacedIfTheyAreInstalledAndElseLeftOutWithAWarning() throws Exception {
    Path list =
        list(
            """
            time_limit = 5
            configurations = [{ name = "default" }, { name = "clp", solver = "clp", baseline = true }]
            instances = [{ name = "heating", arguments = ['%s'], optimum = 93 }]
            """
                .formatted(ROOT.resolve("test-data/smps/heating")));
    assertThat(run(list)).as(err.toString()).isZero();
    if (Files.exists(Path.of("/usr/include/coin/ClpSimplex.hpp"))) {
      assertThat(out.toString()).contains("; Clp 1.", "| clp | optimal | 93 |");
    } else {
      assertThat(err.toString()).contains("clp cannot be run");
      assertThat(run(list, "--configuration=clp")).isEqualTo(2);
    }
  }

  private Path priced(Path paths) throws IOException {
    return list(
        """
        configurations = [{ name = "default" }, { name = "textbook", solver = "textbook-sddp" }]
        [[instances]]
        name = "bakery"
        arguments = ['%s']
        measure = "gap"
        time_limit = 2
        future_bound = -1000
        paths = '%s'
        training_share = 30
        """
            .formatted(ROOT.resolve("test-data/smps/bakery"), paths));
  }

  private Path race() throws IOException {
    return list(
        """
        measure = "baseline-bound"
        configurations = [
          { name = "default" },
          { name = "textbook", solver = "textbook-sddp", baseline = true },
          { name = "absent", launcher = "nowhere", optional = true },
        ]
        instances = [{ name = "heating", arguments = ['%s'], optimum = [92, 94], bound = 92, future_bound = 0 }]
        """
            .formatted(ROOT.resolve("test-data/smps/heating")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "instances = [{name = \"a\", argument = \"x\"}] | unknown key argument",
        "instances = [{name = \"a\"}] | an instance needs arguments",
        "instances = [{arguments = \"x\"}] | each of the instances needs a name",
        "instances = [{name = \"a\"}, {name = \"a\"}] | the name a is used twice",
        "instances = [{name = \"a\", arguments = \"x\", skip = \"y\"}] | skip may only name",
        "measure = \"speed\" | measure is solve",
        "instances = [{name = \"a\", arguments = \"x\", optimum = [2, 1]}] | optimum must be",
        "configurations = [{name = \"a\", solver = \"b\"}] | solver is coppice",
        "instances = [{name = \"a\", arguments = \"x\", training_share = 1}] | training_share"
            + " needs",
        "time_limit = -1 | time_limit must be a positive number",
        "time_limit = \"long\" | time_limit must be a number",
      })
  void aBadListIsRefusedWithItsLine(String line, String cause) throws Exception {
    assertThat(run(list("# a comment\n" + line))).isEqualTo(2);
    assertThat(err.toString()).contains("list.toml:2: " + cause);
  }

  @Test
  void theProjectsListsAreReadable() throws Exception {
    try (Stream<Path> lists = Files.list(ROOT.resolve("benchmarks/lists"))) {
      assertThat(
              lists.map(
                  list ->
                      new SuiteReader(list, folder, folder, new Contestant.Coppice(folder)).read()))
          .isNotEmpty()
          .allSatisfy(Suite::check)
          .filteredOn(suite -> !suite.races().instances().isEmpty())
          .allSatisfy(suite -> assertThat(suite.baselines()).isNotEmpty());
    }
  }

  private Path list(String text) throws IOException {
    return Files.writeString(folder.resolve("list.toml"), text);
  }

  private int run(Path list, String... options) throws Exception {
    Path launcher =
        Files.writeString(
            folder.resolve("coppice"),
            "#!/bin/sh\nexec '%s/bin/java' -XX:TieredStopAtLevel=1 -cp '%s' org.coppice.cli.Main \"$@\""
                .formatted(System.getProperty("java.home"), System.getProperty("java.class.path")));
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    return Harness.run(
        new Console(new PrintWriter(out), new PrintWriter(err)),
        Stream.concat(
                Stream.of(
                    list.toString(),
                    "--out=" + folder,
                    "--shared=" + folder,
                    "--coppice=" + launcher),
                Stream.of(options))
            .toArray(String[]::new));
  }
}
