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
import org.coppice.model.StochasticProgram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MspReaderTest {
  private static final Path TANK = Samples.DATA.resolve("msp/tank");

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  /** Applies pairs of old and new text to whichever file has the old. */
  private StochasticProgram read(String... edits) throws IOException {
    for (String role : List.of(".problem.json", ".lattice.json")) {
      String text = Samples.text(Path.of(TANK + role)).replace('"', '\'');
      for (int k = 0; k < edits.length; k += 2) {
        text = text.replace(edits[k], edits[k + 1]);
      }
      Files.writeString(folder.resolve("a" + role), text.replace('\'', '"'));
    }
    return MspReader.create().onWarning(warnings::add).read(folder.resolve("a"));
  }

  @Test
  void keepsAMarkovChain() throws IOException {
    // 10 units are sure to be needed. Each of 20 more costs 3 after a harsh autumn, else 0.2 * 4.
    assertOptimum(read(), 10 * 2 + 20 * (3 + 0.8) / 2);
    assertThat(warnings).isEmpty();
  }

  @Test
  void independentStagesBecomeDistributions() throws IOException {
    StochasticProgram program = read("'warm': 0.2, 'icy': 0.8", "'warm': 0.8, 'icy': 0.2");
    assertThat(program.nodes()).hasSize(3);
    assertOptimum(program, 10 * 2 + 20 * 0.8);
  }

  @Test
  void severalFirstNodesAreEquallyLikely() throws IOException {
    StochasticProgram program =
        read(
            "'summer':", "'sure': {'stage': 0, 'state': {}, 'successors': {'mild': 1}}, 'summer':");
    assertThat(program.stage(0).variables()).isEmpty();
    assertOptimum(program, (58 + 36) / 2.0);
  }

  @Test
  void binariesAndMissingValues() throws IOException {
    assertOptimum(
        read("[20], 'type': 'CONTINUOUS'", "[20], 'type': 'BINARY'", "{'cold': 0}", "{}"),
        2 + 9 * 3 + 38);
    assertThat(warnings).singleElement().asString().contains("no value for cold");
  }

  @ParameterizedTest
  @CsvSource({"electric, 381.8533", "hydro_thermal, 8333.3333", "(07_0)_D, 1.514085"})
  void solvesThePublicFiles(String name, double optimum) {
    Path folderOfPairs = Path.of(System.getProperty("coppice.shared"), "msplib");
    assumeTrue(Files.exists(folderOfPairs));
    // The last is the financial plan of Birge and Louveaux, section 1.2.
    assertOptimum(MspReader.create().read(folderOfPairs.resolve(name)), optimum);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          ['price'];['prize'];problem.json:7;has a value for "prize"
          'obj': [4];'obj': ['inf'];problem.json:8;buy
          'MUL';'DIV';problem.json:11;unknown key
          'GEQ';'GE';problem.json:11;the type is EQ, LEQ or GEQ
          'stage': 2, 'obj';'stage': 3, 'obj';problem.json:8;does not reach stage 3
          'stage': 2, 'obj';'stage': 1, 'obj';problem.json:8;declared twice
          'buy', 'stage': 1, 'c;'by', 'stage': 1, 'c;problem.json:13;no variable by in stage 1
          false;'no';problem.json:4;true or false
          'mild': 0.5;'warm': 0.5;lattice.json:2;not a node of stage 1
          'icy': 0.2;'icy': 0.1;lattice.json:3;add up to 0.9
          """)
  void namesThePlaceAndTheCause(String old, String replacement, String place, String cause) {
    assertThatThrownBy(() -> read(old, replacement))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(place + ": ", cause);
  }
}
