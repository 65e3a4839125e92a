package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import org.coppice.io.SmpsReader;
import org.coppice.model.Sense;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that look at a program: info, export and compare. */
class InspectionTest {
  @TempDir Path folder;

  @Test
  void infoCountsTheProgram() throws IOException {
    Path news = Newsvendor.PLAIN.in(folder);
    JsonNode json = Run.of("info", news, "--json").exits(0).json();
    assertThat(json.at("/by_stage/1/constraints").intValue()).isEqualTo(2);
    assertThat(json.at("/by_stage/1/tree_nodes").intValue()).isEqualTo(2);
    assertThat(json.at("/ranges/rhs")).hasToString("[10,20]");
    assertThat(json.at("/ranges/costs")).hasToString("[1,2]");
    assertThat(Run.of("info", news).exits(0).out())
        .contains("2 stages, 2 scenarios", "3 nodes, 5 rows, 3 columns, 7 coefficients");
  }

  @Test
  void infoTheLogAndTheResultNameTheSameStrategy() throws IOException {
    String plant = Run.TEST_DATA.resolve("workshops/line-5.toml").toString();
    JsonNode planned = Run.with("--json", "info", plant).exits(0).json().get("strategy");
    assertThat(planned.get("method").asText()).isEqualTo("partitions");
    Run solve = Run.with("--iteration-limit 1 --sequencing forward-first --json", "solve", plant);
    assertThat(solve.json().get("strategy")).isEqualTo(planned);
    assertThat(solve.err())
        .contains(
            "Strategy: partitions, because " + planned.get("reason").asText(),
            "(--sequencing) has no effect");
  }

  @Test
  void infoCountsTreesOfAnySize() throws IOException {
    JsonNode fifty = Run.with("--periods 50 --json", "info", Run.TWO_MACHINE).exits(0).json();
    assertThat(fifty.get("scenarios").bigIntegerValue()).isEqualTo(BigInteger.valueOf(4).pow(49));
    assertThat(Run.with("--periods 2000", "info", Run.TWO_MACHINE).exits(0).out())
        .contains("3.3e1203 scenarios", ">1e308 nodes")
        .hasLineCount(43);
    JsonNode continuous = Run.of("info", Newsvendor.UNIFORM.in(folder), "--json").exits(0).json();
    assertThat(continuous.get("scenarios").isNull()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"shop", "shop.cor", "shop.sof.json", "shop.sof.json.gz"})
  void anExportReadsBackToTheSameValue(String name) throws IOException {
    Path file = folder.resolve(name);
    Run.of("export", Run.TWO_MACHINE, "--periods", 4, "--out", file).exits(0);
    assertThat(Run.of("solve", file, "--json").objective())
        .isCloseTo(2767.1519, withinPercentage(2e-4));
  }

  @Test
  void exportWritesTheDeterministicEquivalentButNeverOverItsInput() throws IOException {
    Path news = Newsvendor.PLAIN.in(folder);
    Path file = Path.of(news + ".mps");
    Run.of("export", news, "--out", file).exits(0);
    Run.of("export", news, "--out", file, "--maximize").exits(0);
    assertThat(file).content().contains("MAX").containsPattern("SELL@\\d+ +\\S+ +-1.2\\b");
    Run.of("export", news, "--out", news).isRefused("is an input");
    Run.of("export", news, "--out", folder.resolve("news.lp")).isRefused("--format");
    Run.of("export", Run.TWO_MACHINE, "--periods", 30, "--out", file).isRefused("--sample");
  }

  @Test
  void compareShowsBothMethods() throws IOException {
    Path news = Newsvendor.PLAIN.in(folder);
    assertThat(Run.of("compare", news).exits(0).out())
        .containsPattern("benders +optimal +-10.8 ")
        .containsPattern("extensive +optimal +-10.8 ");
    JsonNode json = Run.of("compare", news, "--json").exits(0).json();
    assertThat(json.get("agree").booleanValue()).isTrue();
    assertThat(json.get("relative_difference").doubleValue()).isLessThan(2e-6);
    Run.of("compare", Newsvendor.INFEASIBLE.in(folder)).exits(3);
  }

  @ParameterizedTest
  @EnumSource(Sense.class)
  void compareNoticesAContradiction(Sense sense) throws IOException {
    StochasticProgram program =
        SmpsReader.create().read(Newsvendor.PLAIN.in(folder)).withSense(sense);
    int sign = sense.sign();
    Result five = Result.builder(program, Status.OPTIMAL).provedBound(5).objective(5).build();
    Result six = Result.builder(program, Status.OPTIMAL).provedBound(6).objective(6).build();
    Result around =
        Result.builder(program, Status.TIME_LIMIT)
            .provedBound(5 - sign)
            .objective(5 + sign)
            .build();
    assertThat(five.agreesWith(around)).isTrue();
    assertThat(five.agreesWith(six)).isFalse();
    for (Status status : List.of(Status.INFEASIBLE, Status.UNBOUNDED)) {
      Result other = Result.builder(program, status).build();
      assertThat(five.agreesWith(other)).isFalse();
      assertThat(other.agreesWith(other)).isTrue();
    }
  }
}
