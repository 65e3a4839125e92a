package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UsageTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --gap -1 | --gap
          --gap NaN | --gap
          --gap 0,5 | --gap
          --time-limit NaN | --time-limit
          --threads 0 | --threads
          --sample 0 | --sample
          --method simplex | benders, extensive
          --without magic | cut-sharing
          --cuts 0 | single, multi
          --periods 3 | only to a workshop
          --cvar-tail 0.1 | --risk mean-cvar
          --risk mean-cvar --cvar-tail 2 | tail
          --risk-norm 2 | --risk wasserstein
          --chance-set A | no set of chance constraints
          --checkpoint-every 5 | --checkpoint FILE
          --lp-method simplex | only to --method extensive
          --method extensive --cuts multi | only to --method benders
          --method extensive --resume p | only to --method benders
          --resume no-such.policy | no-such.policy
          --spark local[1] | coppice-spark
          --time-limt 5 | --time-limit
          other.toml | give it alone
          """)
  void aBadOptionIsNamed(String options, String words) throws IOException {
    Run.with(options, "solve", Newsvendor.PLAIN.in(folder)).isRefused(words);
  }

  @Test
  void badInputIsNamedWithItsPlace() throws IOException {
    Run.of("solve", folder.resolve("absent")).isRefused("absent", "no such file");
    Run.of("info", Newsvendor.PLAIN.with("BUY STOCK", "BUY STOKC").in(folder))
        .isRefused("news vendor.cor:9", "STOKC");
    Run.of("solve").isRefused("INPUT", "coppice solve --help");
    Run.of("slove").isRefused("slove", "coppice solve");
    assertThat(Run.of().exits(2).err()).contains("Usage:");
  }

  @Test
  void everyCommandHasHelpWithAnExampleAndIsCompleted() {
    String completion = Run.of("completion").exits(0).out();
    for (String command : Main.fullParser().getSubcommands().keySet()) {
      assertThat(Run.of(command, "--help").exits(0).out())
          .containsPattern("(?s)Example.*coppice " + command);
      assertThat(completion).contains("_picocli_coppice_" + command);
    }
    assertThat(Run.of("help", "saa")).isEqualTo(Run.of("saa", "--help"));
    assertThat(completion).contains("--time-limit", "interior-point");
  }

  @Test
  void theVersionNamesHighs() {
    assertThat(Run.of("--version").exits(0).out())
        .containsPattern("coppice \\d+\\.\\d+")
        .containsPattern("commit ([0-9a-f]{12}|unknown)")
        .contains("HiGHS 1.12");
  }

  @Test
  void theWrongKindOrNumberOfProgramsIsNamed() {
    Path bakery = Run.TEST_DATA.resolve("smps/bakery");
    Run.of("hedge", bakery).isRefused("needs a workshop");
    Run.of("solve", bakery, bakery.resolveSibling("heating")).isRefused("give it alone");
  }

  @ParameterizedTest
  @ValueSource(strings = {"solve", "simulate", "saa", "analyze", "compare"})
  void quietLeavesOnlyTheResult(String command) {
    Run run = Run.of(command, Run.TEST_DATA.resolve("smps/bakery"), "--quiet").exits(0);
    assertThat(run.err()).isEmpty();
    assertThat(run.out()).isNotEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"solve", "simulate", "compare"})
  void jsonSaysWhatWasSolved(String command) throws IOException {
    Path bakery = Run.TEST_DATA.resolve("smps/bakery");
    JsonNode json = Run.with("--sample 20 --risk worst-case --json", command, bakery).json();
    assertThat(json.get("sample").intValue()).isEqualTo(20);
    assertThat(json.get("outcomes").isNull()).isTrue();
    assertThat(json.get("risk").asText()).isEqualTo("worst-case");
  }
}
