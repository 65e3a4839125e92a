package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files from other tools, and files for them. */
class OtherFormatsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "msp/tank, 58",
    "msp/tank.lattice.json, 58",
    "scenario-files/salt, 57.5",
    "scenario-files/salt/scen2_nonants.json, 57.5",
    "scenario-files/grid, 27",
    "scenario-files/grid/structure.txt, 27",
    "scenario-files/grid/options.json, 27",
    "other-tools/listed.smps, 30",
    "other-tools/no-rows, 8",
    "other-tools/root-name.sof.json, 20"
  })
  void solves(String name, double optimum) throws IOException {
    assertThat(Run.of("solve", Run.TEST_DATA.resolve(name), "--json").exits(0).objective())
        .isCloseTo(optimum, within(1e-4));
  }

  @Test
  void theJsonHasTheReadersWarnings() throws IOException {
    Run run = Run.of("solve", Run.TEST_DATA.resolve("scenario-files/grid"), "--json").exits(0);
    assertThat(run.json().at("/warnings/0").asText()).contains("output<168> as output<0>");
  }

  @Test
  void anUnboundedProgramNamesItsVariables() throws IOException {
    Run run = Run.of("solve", Run.TEST_DATA.resolve("other-tools/unbounded.sof.json"), "--json");
    assertThat(run.exits(3).json().at("/diagnosis/stage").asInt()).isEqualTo(3);
    assertThat(run.json().at("/diagnosis/variables").toString()).isEqualTo("[\"buy\",\"export\"]");
  }

  @Test
  void theUserSaysWhereOmittedValuesComeFrom() throws IOException {
    Path stem =
        bakery(
            "SCENARIOS\n SC A ROOT 0.5 DAY\n RHS DEMAND 10\n SELL COST -6\n"
                + " SC B A 0.5 DAY\n RHS DEMAND 10");
    assertThat(Run.of("solve", stem).exits(0).err()).contains("--omitted-from");
    Run run = Run.of("solve", stem, "--omitted-from", "core", "--json").exits(0);
    assertThat(run.objective()).isCloseTo(-10 * (5.5 - 2), within(1e-4));
    assertThat(run.err()).doesNotContain("omits");
  }

  @Test
  void anExportWarnsOfProbabilitiesThatSddpJlRefuses() throws IOException {
    Path stem = bakery("INDEP\n" + " RHS DEMAND 10 0.16667\n".repeat(6));
    Path out = folder.resolve("out.sof.json");
    assertThat(Run.of("export", stem, "-o", out).exits(0).err()).contains("1.00002, and SDDP.jl");
    assertThat(Run.of("export", stem, "-o", out, "--normalize").exits(0).err())
        .doesNotContain("SDDP.jl");
  }

  @Test
  void aRandomStartPrintsNoEmptyTable() throws IOException {
    String text =
        Files.readString(Run.TEST_DATA.resolve("sof/bakery.sof.json"))
            .replace("{\"night\": 1}", "{\"day\": 1}");
    text = text.replace("validation_scenarios", "unused");
    Run run = Run.of("solve", Files.writeString(folder.resolve("a.sof.json"), text)).exits(0);
    assertThat(run.out()).contains("Nothing is decided").doesNotContain("First stage");
  }

  @Test
  void anOutputNeverReplacesAFileThatWasFound() throws IOException {
    for (String name : new String[] {"tank.problem.json", "tank.lattice.json"}) {
      Files.copy(Run.TEST_DATA.resolve("msp").resolve(name), folder.resolve(name));
    }
    Run.of("export", folder.resolve("tank"), "-o", folder.resolve("tank.lattice.json"))
        .isRefused("tank.lattice.json");
  }

  @ParameterizedTest
  @CsvSource({
    "salt, scen3.mps",
    "salt, scen1_nonants.json",
    "grid, weights.txt",
    "grid, dry-2.mps"
  })
  void anOutputNeverReplacesAFileOfAFolder(String study, String name) throws IOException {
    try (Stream<Path> files = Files.list(Run.TEST_DATA.resolve("scenario-files/" + study))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    Run.of("solve", folder, "--solution", folder.resolve(name)).isRefused(name, "is an input");
    Run.of("export", folder, "-o", folder.resolve("equivalent.mps")).exits(0);
    Run.of("solve", folder).exits(0);
  }

  @Test
  void aFolderOfScenariosTakesNoOtherInput() {
    Path grid = Run.TEST_DATA.resolve("scenario-files/grid");
    Run.of("solve", grid.resolve("master.mps"), grid).isRefused("give it alone");
    Run.of("solve", grid, "--chance-set", "A").isRefused("only to SMPS");
  }

  @Test
  void stochOptFormatMayBeNamedLikeXpansionsOptions() throws IOException {
    Path file =
        Files.copy(Run.TEST_DATA.resolve("sof/bakery.sof.json"), folder.resolve("options.json"));
    assertThat(Run.of("solve", file, "--json").objective()).isCloseTo(109.5, within(1e-4));
  }

  private Path bakery(String stoch) throws IOException {
    for (String name : new String[] {"bakery.cor", "bakery.tim"}) {
      Files.copy(Run.TEST_DATA.resolve("smps").resolve(name), folder.resolve(name));
    }
    Files.writeString(folder.resolve("bakery.sto"), "STOCH\n" + stoch + "\nENDATA\n");
    return folder.resolve("bakery");
  }
}
