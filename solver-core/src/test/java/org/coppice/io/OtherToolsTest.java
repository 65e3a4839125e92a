package org.coppice.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.coppice.io.Samples.assertOptimum;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.io.SmpsReader.OmittedFrom;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What other tools write is read, and the leniency that this takes hides no mistake. */
class OtherToolsTest {
  private static final Path FILES = Samples.DATA.resolve("other-tools");
  private static final Path SHARED = Path.of(System.getProperty("coppice.shared"));

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final SmpsReader smps = SmpsReader.create().onWarning(warnings::add);

  @ParameterizedTest
  @CsvSource({
    "period-names, 30, the time file has no period PERIOD2",
    "listed.smps, 30,",
    "scenario-bound, 30,",
    "spaced-periods, 30,",
    "no-rows, 8,",
    "dollar-comment, 45,",
    "card-numbers, 45,",
    "random-integer-bound, -5,"
  })
  void solvesTheirSmps(String name, double optimum, String warning) {
    assertOptimum(smps.read(FILES.resolve(name)), optimum);
    assertThat(warnings).hasSize(warning == null ? 0 : 1).allMatch(w -> w.contains(warning));
  }

  @Test
  void anInfiniteRightHandSideIsNoLimit() {
    assertThat(ExtensiveSolver.create().solve(smps.read(FILES.resolve("infinite-rhs"))).status())
        .isEqualTo(Status.UNBOUNDED);
  }

  @ParameterizedTest
  @CsvSource({"root-name, 20, 1", "version-0.1, 16, 2"})
  void solvesTheirStochOptFormat(String name, double optimum, int scenarios) {
    SofProblem problem =
        SofReader.create().onWarning(warnings::add).read(FILES.resolve(name + ".sof.json"));
    assertOptimum(problem.program(), optimum);
    assertThat(problem.validationScenarios()).hasSize(scenarios);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"2; {\"initial_value\": 0}", "3; 0"})
  void readsTheLaterDraftsOfStochOptFormat(int minor, String initial) throws IOException {
    String text = Samples.text(Samples.DATA.resolve("sof/bakery.sof.json"));
    text = Samples.replace(text, "\"major\": 1, \"minor\": 0", "\"major\": 0, \"minor\": " + minor);
    text = Samples.replace(text, "\"loaves\": 0", "\"loaves\": " + initial);
    Path file = Files.writeString(folder.resolve("a.sof.json"), text);
    assertOptimum(SofReader.create().read(file).program(), 109.5);
  }

  @Test
  void anOutgoingStateMayBeARandomVariable() throws IOException {
    String text = Samples.text(FILES.resolve("version-0.1.sof.json"));
    text = Samples.replace(text, "\"random_variables\": []", "\"random_variables\": [\"stock\"]");
    text =
        Samples.replace(
            text,
            "\"realizations\": []",
            "\"realizations\": [{\"probability\": 1, \"support\": {\"stock\": 12}}]");
    text = text.substring(0, text.indexOf(",\n  \"test_scenarios\"")) + "}";
    Path file = Files.writeString(folder.resolve("a.sof.json"), text);
    assertOptimum(SofReader.create().read(file).program(), 12 - 4 + 0.5 * 3 * 8);
  }

  @Test
  void solvesThePublicFilesOfBothKinds() {
    assumeTrue(Files.exists(SHARED.resolve("sddp-examples")));
    assertOptimum(smps.read(SHARED.resolve("smps/slptestset/sg/sgpf3y-3")), -2967.91085636);
    assertThat(warnings).anyMatch(warning -> warning.contains("without ENDATA"));
    Path old = SHARED.resolve("sddp-examples/sldp_example_two_3-v0.1.sof.json.gz");
    assertOptimum(SofReader.create().read(old).program(), -59.333333);
  }

  @Test
  void aWholeStochFileNeedsNoEndata() {
    Samples files = new Samples(folder, "bakery").edit("sto", "ENDATA|", "");
    assertOptimum(files.read(), Samples.BAKERY);
    assertThat(files.warnings).singleElement().asString().contains("without ENDATA");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "INDEP| RHS DEMAND 30 0.99|",
        "INDEP| RHS DEMAND 30 0.5| RHS DEMAND 40 0.5",
        "INDEP| RHS DEMAND 30 1|BLOCKS|",
        "BLOCKS| BL B 0.5| RHS DEMAND 30| SELL COST -4| BL B 0.5| RHS DEMAND 40|",
        "SCENARIOS| SC A ROOT 0.5 DAY| RHS DEMAND 30| SC B ROOT 0.5 DAY|",
        "STOCH|"
      })
  void oneThatIsCutShortIsRefused(String text) {
    Samples files = new Samples(folder, "bakery").write("sto", text.replace('|', '\n'));
    assertThatThrownBy(files::read).hasMessageContaining("truncated");
  }

  @Test
  void whatAScenarioOmitsComesFromItsParentOrFromTheCore() {
    Samples files =
        new Samples(folder, "bakery")
            .stoch(
                "SCENARIOS| SC A ROOT 0.5 DAY| RHS DEMAND 10| SELL COST -6|"
                    + " SC B A 0.5 DAY| RHS DEMAND 10");
    assertOptimum(smps.omittedFrom(OmittedFrom.PARENT).read(files.stem), -10 * (6 - 2));
    assertOptimum(smps.omittedFrom(OmittedFrom.CORE).read(files.stem), -10 * (5.5 - 2));
    assertThat(warnings).isEmpty();
    assertOptimum(smps.read(files.stem), -10 * (6 - 2));
    assertThat(warnings).singleElement().asString().contains(":6: the scenario B omits");
  }

  @Test
  void periodsWithSpacesServeInEverySection() {
    for (String name : List.of("bakery", "heating")) {
      Samples files =
          new Samples(folder, name)
              .editAll(text -> text.replaceAll("\\b(DAY|SUMMER|AUTUMN|WINTER)\\b", "Stage $1"));
      assertOptimum(files.read(), name.equals("bakery") ? Samples.BAKERY : Samples.HEATING);
    }
  }

  @Test
  void foreignPeriodsOfScenariosGoByNumberIfTheDataAgree() {
    assertOptimum(numbered(1).read(), Samples.HEATING);
    assertThatThrownBy(numbered(0)::read).hasMessageContaining("unknown period PERIOD");
  }

  private Samples numbered(int firstInStoch) {
    Samples files = new Samples(folder, "heating");
    List<String> seasons = List.of("SUMMER", "AUTUMN", "WINTER");
    for (int t = 0; t < 3; t++) {
      files.edit("tim", seasons.get(t), "TIME" + (t + 1));
      files.edit("sto", seasons.get(t), "PERIOD" + (t + firstInStoch));
    }
    return files;
  }

  @Test
  void cardNumbersAndDollarCommentsServeInEveryFile() {
    for (String ending : List.of("%-72s00000010", "%s $note 1")) {
      Samples files =
          new Samples(folder, "heating")
              .editAll(
                  text ->
                      String.join(
                          "\n",
                          text.lines()
                              .filter(line -> !line.startsWith("*"))
                              .map(ending::formatted)
                              .toList()));
      assertOptimum(files.read(), Samples.HEATING);
    }
  }

  @Test
  void namesMayStillStartWithADollar() {
    Samples files = new Samples(folder, "bakery").editAll(text -> text.replace("SELL ", "$SELL"));
    assertOptimum(files.read(), Samples.BAKERY);
    files.edit("sto", "ENDATA", "BLOCKS| BL B DAY 1| $SELL COST -6 $WRONG 1|ENDATA");
    assertThatThrownBy(files::read).hasMessageContaining("unknown row $WRONG");
  }

  @Test
  void aListNamesTheLineOfAMissingFile() throws IOException {
    Path list = Files.writeString(folder.resolve("a.smps"), "\nnone.cor\n");
    assertThatThrownBy(() -> smps.read(list)).hasMessageStartingWith(list + ":2: there is no file");
  }
}
