package org.coppice.checker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.coppice.io.InputException;
import org.coppice.model.Distribution;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest extends Checks {
  private static final String HONEST = certificate("optimal", Newsvendor.OPTIMAL);
  private final StochasticProgram newsvendor = Newsvendor.minimizing();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          coppice-certificate | NAME                     | 1  | this is no certificate
          certificate 1       | certificate 2            | 1  | version 1
          status optimal      | status fine              | 2  | found 'fine'
          r0 3                | r0 NaN                   | 3  | a finite number
          r0 3                | r0 1e999                 | 3  | a finite number
          r0 3                | r0 3,5                   | 3  | a number, but found '3,5'
          r0 3                | r0                       | 3  | a number, but the line ends
          r0 3                | x0 3                     | 3  | a term such as r0
          r0 3                | r-1 3                    | 3  | the number of a row
          r0 3                | r99999999999999999999 3  | 3  | the number of a row
          r0 3                | c0 3                     | 3  | an earlier cut
          r0 3                | f0 3                     | 3  | an earlier feasibility cut
          r0 3                | r1 3                     | 5  | row 1, which stage day lacks
          cut 0 0 9           | cut 2 0 9                | 5  | a node, which must be below 2
          cut 0 0 9           | cut 1 0 9                | 5  | a part of the node's children
          9 0 -1.5            | 9 1 -1.5                 | 5  | a state variable
          by 1 0 0            | by 1 0                   | 5  | 2 proofs for 3 children
          by 1 0 0            | by 1 0 2                 | 5  | earlier multipliers
          by 1 0 0            | by 1 0 0 order 2 2 0     | 5  | child 2 twice
          by 1 0 0            | by 1 0 0 order 2 1       | 5  | the line ends
          cut 0 0 9           | parts 0 2 2 3; cut 0 0 9 | 5  | must rise to 3
          cut 0 0 9           | parts 0 1 2; cut 0 0 9   | 5  | must rise to 3
          bound 2             | parts 0 1 3              | 8  | before its cuts
          bound 2             | cut 0 0 0 by 2 2 2       | 8  | cut 0 is used at node 1
          bound 2             | feasibility 1 3 0 by 0   | 8  | an outcome, which must be below 3
          bound 2             | bound 2 2                | 8  | the end of the line
          bound 2             | proof 2                  | 8  | found 'proof'
          bound 2             | decision 1 4             | 8  | stage morning has no variable 1
          bound 2             | decision                 | 12 | more decisions
          decision; decision; | decision;                | 12 | fewer decisions
          end                 | end; bound 2             | 14 | nothing after 'end'
          """)
  void aFaultIsNamedWithItsLine(String good, String bad, int line, String cause) {
    String text = HONEST.replace(good.replaceAll("; ?", "\n"), bad.replaceAll("; ?", "\n"));
    assertThatThrownBy(() -> verify(newsvendor, text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("run.certificate:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void aFileThatIsCutOffAnywhereIsRefused() {
    for (int length = 0; length < HONEST.length() - 1; length++) {
      String start = HONEST.substring(0, length);
      assertThatThrownBy(() -> verify(newsvendor, start)).isInstanceOf(InputException.class);
    }
  }

  @Test
  void gzipAndWindowsLineEndsAreReadButNotDamagedGzip() throws IOException {
    Path file = folder.resolve("packed");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(HONEST.replace("\n", "\r\n").getBytes(UTF_8));
    }
    assertThat(Verifier.verify(newsvendor, file).status()).isEqualTo(Status.OPTIMAL);
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), (int) Files.size(file) - 3));
    assertThatThrownBy(() -> Verifier.verify(newsvendor, file)).hasMessageContaining("truncated");
  }

  @Test
  void aNodeUnderRiskHasOnePart() {
    StochasticProgram averse = newsvendor.withRisk(RiskMeasure.worstCase());
    assertThatThrownBy(() -> verifyRecords(averse, "parts 0 1 3"))
        .hasMessageContaining(":3: node 0 has a risk measure");
  }

  @Test
  void whatIsNotCoveredIsRefusedByName() {
    assertRefused(newsvendor.withRisk(RiskMeasure.chiSquared(1)), "chi-squared");

    ProgramBuilder integer = StochasticProgram.minimize("integer");
    integer.addStage("only").addIntegerVariable("n", 1, 0, 1);
    assertRefused(integer.build(), "integer variables");

    ProgramBuilder continuous = StochasticProgram.minimize("continuous");
    StageBuilder stage = continuous.addRandomFirstStage("only");
    stage.addRandom(Distribution.uniform(Parameter.cost(stage.addVariable("x")), 0, 1));
    assertRefused(continuous.build(), "continuous distribution");

    ProgramBuilder cyclic = StochasticProgram.minimize("cyclic").discount(0.5);
    cyclic.addStage("start");
    assertRefused(cyclic.repeatFrom(cyclic.addStage("again"), Map.of()).build(), "cycle");
  }

  private void assertRefused(StochasticProgram program, String name) {
    assertThatThrownBy(() -> verify(program, HONEST))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(name);
  }
}
