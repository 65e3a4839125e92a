package org.coppice.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.coppice.io.Samples.assertOptimum;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Parameter;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioFilesReaderTest {
  private static final double SALT = 57.5;
  private static final double GRID = 27;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private void copy(String study) throws IOException {
    for (Path file : files(Samples.DATA.resolve("scenario-files/" + study), ".*")) {
      Files.copy(file, folder.resolve(file.getFileName()));
    }
  }

  private static List<Path> files(Path parent, String pattern) throws IOException {
    try (Stream<Path> all = Files.list(parent)) {
      return all.filter(file -> file.getFileName().toString().matches(pattern)).toList();
    }
  }

  private void edit(String pattern, UnaryOperator<String> change) throws IOException {
    assertThat(files(folder, pattern)).isNotEmpty();
    for (Path file : files(folder, pattern)) {
      Files.writeString(file, change.apply(Samples.text(file)));
    }
  }

  /** A backtick stands for a double quote. */
  private void edit(String pattern, String old, String replacement) throws IOException {
    edit(
        pattern,
        text -> Samples.replace(text, old.replace('`', '"'), replacement.replace('`', '"')));
  }

  private StochasticProgram read() {
    return ScenarioFilesReader.create().onWarning(warnings::add).read(folder);
  }

  @Test
  void aRowBelongsToTheStageOfItsLatestVariable() throws IOException {
    copy("salt");
    StochasticProgram program = read();
    assertThat(program.nodes()).hasSize(1 + 2 + 4);
    assertThat(program.stage(0).constraints()).map(Constraint::name).containsExactly("shed");
    assertThat(program.stage(1).variables()).map(Variable::name).containsExactly("buy(autumn)");
    assertThat(program.stage(2).constraints()).map(Constraint::name).containsExactly("roads");
    assertOptimum(program, SALT);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aRowThatDiffersWaitsUntilTheScenariosAgree() throws IOException {
    copy("salt");
    edit("scen[23].mps", "shed 25", "shed 12");
    StochasticProgram program = read();
    assertThat(program.stage(0).constraints()).isEmpty();
    assertThat(program.stage(1).constraints()).map(Constraint::name).containsExactly("shed");
    assertOptimum(program, SALT + 8 * 0.5);
  }

  @Test
  void weeksThatDifferInNamesAndSizeShareTheirColumns() throws IOException {
    copy("grid");
    StochasticProgram program = read();
    assertThat(program.stage(1).variables())
        .map(Variable::name)
        .containsExactly("output<0>", "short<0>", "import<168>");
    assertThat(program.stage(1).randomParameters())
        .map(Parameter::kind)
        .containsOnly(Parameter.Kind.RHS, Parameter.Kind.UPPER_BOUND);
    assertOptimum(program, GRID);
    assertOptimum(program.relaxed(), 26);
    assertThat(warnings).singleElement().asString().contains("output<168> as output<0>");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '^',
      textBlock =
          """
          salt; .*json; 0.25; `uniform`; 57.5;
          salt; .*json; 0.25; null; 57.5;
          salt; .*json; (summer); [summer]; 57.5;
          salt; .*mps; (summer); _summer_; 57.5;
          salt; .*json; (summer); -summer'; 57.5;
          salt; scen0.*json; 0.5; 0.4; 57.5; condProb of ROOT_0 is ignored
          salt; scen3.*; (summer); (early); 57.5; buy(early) is one with buy(summer)
          salt; scen3.mps; (summer) cost 2; (summer) cost 3; 62.5; differ in its cost
          salt; scen3.mps; BOUNDS; BOUNDS| UP BOUND buy(summer) 15; 60; all must hold
          salt; scen3.mps; RHS shed; RHS cost -8|     RHS shed; 59.5; minus its constant
          grid; options.json; weights.txt; UNIFORM; 20.3333333;
          grid; options.json; weights.txt; CONSTANT; 15.5;
          grid; options.json; `.`; `some/lp`; 27; files beside the options
          grid; options.json; `weights; `C:\\\\lp\\\\weights; 27; weights.txt is read
          grid; options.json; {; {`DO_OUTER_LOOP`: 0, `RESUME`: false,; 27;
          grid; structure.txt; .mps; ^^; 27;
          grid; structure.txt; master; ./master.mps; 27;
          grid; structure.txt; plant 3; plant 1; 27; the name decides
          grid; dry-2.mps; plant; C4; 27; the index decides: it is C4
          grid; dry-2.mps; FR BOUND  plant; LO BOUND  plant  3; 27.5; all must hold
          grid; weights.txt; dry-2.mps 1; dry-2.mps 0; 13; dry-2 has the weight 0
          grid; structure.txt; dry-2.mps plant 3; # none; 13; dry-2 is not in the structure
          """)
  void reads(
      String study, String files, String old, String replacement, double optimum, String warning)
      throws IOException {
    copy(study);
    edit(files, old, replacement);
    assertOptimum(read(), optimum);
    warnings.removeIf(text -> text.contains("results show"));
    if (warning == null) {
      assertThat(warnings).isEmpty();
    } else {
      assertThat(warnings).singleElement().asString().contains(warning);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '^',
      textBlock =
          """
          salt; scen1.*json; (autumn); (fall); scen1_nonants.json:7: scen1.mps has no column buy(fall)
          salt; scen1.*json; (autumn); (summer); json:7: the variable buy(summer) is listed twice
          salt; scen1.*json; `buy(autumn)`; ^^; json:7: ROOT_0 lists 0 variables, but 1 in scen0
          salt; scen1.*json; ROOT_0; ROOT_0_0; json:7: the node ROOT_0_0 cannot follow ROOT
          salt; scen1.*json; `ROOT`; `TOP`; json:5: there is no node ROOT
          salt; scen1.*json; `ROOT`:; `ROOT_0_0`: {`nonAnts`: []}, `ROOT`:; needs as many nodes
          salt; scen1.*json; 0.25; 0.5; add up to 1.25
          salt; scen1.*json; 0.25; -0.25; json:2: the probability -0.25 is negative
          salt; scen1.*json; scenProb; prob; json:2: "scenProb" is missing
          salt; scen1.mps; MIN; MAX; scen1.mps: this file and scen0.mps differ in OBJSENSE
          salt; scen1.mps; ENDATA; ^^; without ENDATA
          salt; scen1.mps; UP BOUND; LO BOUND buy(autumn) 1| SC BOUND; mps:21: the semi-continuous
          salt; scen1.mps; ENDATA; QCMATRIX shed| buy(summer) buy(summer) 1|ENDATA; quadratic row
          salt; scen1.mps; ENDATA; QUADOBJ| buy(winter) buy(winter) 1|ENDATA; cannot be random
          salt; .*mps; ENDATA; QUADOBJ| buy(winter) buy(winter) -1|ENDATA; convex
          grid; structure.txt; plant 3; plant; structure.txt:3: expected a problem, a variable
          grid; structure.txt; plant 3; plant 3.5; structure.txt:3: 3.5 is not the index
          grid; structure.txt; plant 3; line 3; structure.txt:3: line is not listed for master
          grid; structure.txt; plant 3; line 4; structure.txt:3: dry-2.mps has no column line
          grid; structure.txt; dry-2; dry-3; structure.txt:3: there is no file
          grid; structure.txt; dry-2; dry-1; structure.txt:3: plant is listed twice
          grid; structure.txt; plant 0; plant 0|master line 0; :2: the column plant is linked twice
          grid; options.json; `master`; `boss`; structure.txt: no line is for boss
          grid; options.json; weights.txt; uniform; SLAVE_WEIGHT is UNIFORM, CONSTANT or a file
          grid; options.json; {; {`DO_OUTER_LOOP`: true,; json:1: DO_OUTER_LOOP is not supported
          grid; weights.txt; WEIGHT_SUM 2; ^^; weights.txt: there is no line WEIGHT_SUM
          grid; weights.txt; WEIGHT_SUM 2; WEIGHT_SUM 0; weights.txt:4: WEIGHT_SUM must be positive
          grid; weights.txt; wet-1.mps 2; ^^; weights.txt: there is no weight for wet-1
          grid; weights.txt; wet-1.mps 2; wet-1.mps 2,5; weights.txt:3: 2,5 is not a finite number
          grid; weights.txt; wet-1.mps 2; wet-1.mps -2; weights.txt:3: the weight -2 is negative
          grid; weights.txt; wet-1.mps; dry-1; weights.txt:3: dry-1 is listed twice
          """)
  void refuses(String study, String files, String old, String replacement, String message)
      throws IOException {
    copy(study);
    edit(files, old, replacement);
    assertRefused(message);
  }

  private void assertRefused(String message) {
    assertThatThrownBy(this::read).isInstanceOf(InputException.class).hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({"scen3.mps", "scen3_nonants.json"})
  void halfAScenarioIsRefused(String lost) throws IOException {
    copy("salt");
    edit(".*json", "0.25", "null");
    Files.delete(folder.resolve(lost));
    assertRefused("there is no " + lost);
  }

  @Test
  void anMpsFileThatIsLeftOutIsNamed() throws IOException {
    copy("salt");
    Files.copy(folder.resolve("scen0.mps"), folder.resolve("mild.mps"));
    assertOptimum(read(), SALT);
    assertThat(warnings).singleElement().asString().contains("no mild_nonants.json");
  }

  @Test
  void aStructureFileFindsItsOwnOptions() throws IOException {
    copy("grid");
    Path structure =
        Files.copy(folder.resolve("structure.txt"), folder.resolve("structure_2030.txt"));
    ScenarioFilesReader reader = ScenarioFilesReader.create().onWarning(warnings::add);
    assertOptimum(reader.read(structure), GRID);
    assertThat(warnings).anyMatch(text -> text.contains("no options name structure_2030.txt"));
    String options = "{\"STRUCTURE_FILE\": \"structure_2030.txt\", \"SLAVE_WEIGHT\": \"UNIFORM\"}";
    Files.writeString(folder.resolve("options_2030.json"), options);
    assertOptimum(reader.read(structure), 61.0 / 3);
    assertOptimum(reader.read(folder.resolve("structure.txt")), GRID);
    Files.writeString(folder.resolve("options_wet.json"), options);
    assertThatThrownBy(() -> reader.read(structure)).hasMessageContaining("both name this file");
  }

  /** Writes an equally likely scenario that shares x. A bar stands for a line break. */
  private void scenario(String name, String mps) throws IOException {
    Files.writeString(folder.resolve(name + ".mps"), (mps + "|ENDATA|").replace('|', '\n'));
    Files.writeString(
        folder.resolve(name + "_nonants.json"),
        "{\"scenProb\": \"uniform\", \"ROOT\": {\"nonAnts\": [\"x\"]}}");
  }

  @ParameterizedTest
  @CsvSource({"y", "z"})
  void columnsInVeryDifferentUnitsAreKeptApart(String second) throws IOException {
    scenario(
        "a",
        "ROWS| N obj| L r|COLUMNS| x obj 1 r 20| y obj -3e4 r 2e6|RHS| RHS r 1400"
            + "|BOUNDS| UP B y 6e-4");
    scenario(
        "b", "ROWS| N obj|COLUMNS| x obj 1| ? obj -1e-5|BOUNDS| UP B ? 1e6".replace("?", second));
    assertOptimum(read(), (-3e4 * 6e-4 - 1e-5 * 1e6) / 2);
  }

  @Test
  void oneNumberThatVariesWidelyKeepsItsColumn() throws IOException {
    scenario("a", "ROWS| N obj|COLUMNS| x obj 1| wind obj -2|BOUNDS| UP B wind 1e-3");
    scenario("b", "ROWS| N obj|COLUMNS| x obj 1| wind obj -3|BOUNDS| UP B wind 500");
    StochasticProgram program = read();
    assertThat(program.stage(1).variables()).hasSize(1);
    assertOptimum(program, (-2e-3 - 1500) / 2);
  }

  @ParameterizedTest
  @CsvSource({"*SENSE:Maximize, 40", "*SENSE:Minimize, 10", "*SENSE:Maximize|OBJSENSE MIN, 10"})
  void pulpStatesItsSenseInAComment(String opening, double optimum) throws IOException {
    scenario("a", opening + "|ROWS| N obj|COLUMNS| x obj 10|BOUNDS| LO B x 1| UP B x 4");
    assertOptimum(read(), optimum);
    assertThat(warnings).hasSize(optimum == 40 ? 1 : 0);
  }

  @Test
  void aRareHugeCostLeavesTheMeanItsDigits() throws IOException {
    scenario("a", "ROWS| N obj|COLUMNS| x obj 1e14|BOUNDS| FX B x 1");
    scenario("b", "ROWS| N obj|COLUMNS| x obj 1.3|BOUNDS| FX B x 1");
    edit("a.*json", "`uniform`", "1e-14");
    edit("b.*json", "`uniform`", "1");
    assertOptimum(read(), 2.3);
  }

  @Test
  void aFolderNeedsOneLayout() throws IOException {
    assertRefused("expected mpi-sppy's");
    copy("salt");
    copy("grid");
    assertRefused("both mpi-sppy and Xpansion");
    assertOptimum(ScenarioFilesReader.create().read(folder.resolve("structure.txt")), GRID);
  }

  @Test
  void readsTheOlderJsonInAnyOrder() throws IOException {
    copy("salt");
    for (int k = 0; k < 4; k++) {
      String text =
          "{'ROOT_%d': {'condProb': 0.5, 'nonAnts': ['buy(autumn)']}, 'scenProb': 0.25,"
              + " 'ROOT': {'condProb': 1, 'nonAnts': ['buy(summer)']}}";
      Files.writeString(
          folder.resolve("scen" + k + "_nonants.json"),
          text.replace("%d", String.valueOf(k / 2)).replace('\'', '"'));
    }
    assertOptimum(read(), SALT);
  }

  @Test
  void onlyPyomoMayLeaveOutAVariable() throws IOException {
    copy("salt");
    edit(".*json", "`buy(summer)`", "`idle`, `buy(summer)`");
    assertRefused("has no column idle");
    edit(".*mps", text -> "* Source:     Pyomo MPS Writer\n" + text);
    assertOptimum(read(), SALT);
    assertThat(warnings).singleElement().asString().contains("taken as unused");
    edit(".*json", "buy(summer)", "other");
    assertRefused("no MPS file has any of the variables of ROOT");
  }

  @Test
  void probabilitiesCanBeNormalised() throws IOException {
    copy("salt");
    edit(".*json", "0.25", "3");
    assertOptimum(ScenarioFilesReader.create().normalizeProbabilities(true).read(folder), SALT);
  }

  @Test
  void aScenarioWithoutProbabilityIsLeftOut() throws IOException {
    copy("salt");
    edit("scen[01].*json", "0.25", "0");
    edit("scen[23].*json", "0.25", "0.5");
    // The shed is filled, and the 5 units that a hard winter still lacks are bought then.
    assertOptimum(read(), 25 * 2 + 0.5 * 5 * 5);
    assertThat(warnings).anyMatch(text -> text.contains("scen0 has the probability 0"));
  }

  @Test
  void boundsThatExcludeEachOtherAreInfeasible() throws IOException {
    copy("salt");
    edit("scen0.mps", "BOUNDS", "BOUNDS| UP BOUND buy(summer) 5");
    edit("scen3.mps", "BOUNDS", "BOUNDS| LO BOUND buy(summer) 6");
    assertThat(ExtensiveSolver.create().solve(read()).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void quadraticCostsAreWeighted() throws IOException {
    copy("grid");
    edit("master.mps", "UI BOUND  units  5", "FX BOUND  units  1");
    edit("master.mps", "ENDATA", "QUADOBJ| plant plant 1|ENDATA");
    edit("...-..mps", "ENDATA", "QUADOBJ| plant plant 3|ENDATA");
    assertOptimum(read().relaxed(), GRID + 0.5 * 4 + 2 * 1.5 * 4);
  }

  @Test
  void withoutOptionsEachWeightIsOne() throws IOException {
    copy("grid");
    Files.delete(folder.resolve("options.json"));
    assertOptimum(read(), 6 * 4 + 3 + (6 + 2) + 1);
    assertThat(warnings).anyMatch(text -> text.contains("has the weight 1"));
  }

  @Test
  void aColumnThatIsNotLinkedIsPointedOut() throws IOException {
    copy("grid");
    edit("structure.txt", "master plant 0", "master plant 0|master units 1");
    edit("wet-1.mps", "RHS|", "    units  cost  1|RHS|");
    assertOptimum(read(), GRID);
    assertThat(warnings).anyMatch(text -> text.contains("wet-1.mps:11: the structure does not"));
  }

  @ParameterizedTest
  @CsvSource({"salt, 57.5", "grid, 27"})
  void everyFileMayBeGzipped(String study, double optimum) throws IOException {
    copy(study);
    for (Path file : files(folder, ".*")) {
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(Path.of(file + ".gz")))) {
        Files.copy(file, out);
      }
      Files.delete(file);
    }
    assertOptimum(read(), optimum);
  }
}
