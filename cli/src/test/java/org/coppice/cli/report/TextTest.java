package org.coppice.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextTest {
  @ParameterizedTest
  @CsvSource({
    "-0.0, 0",
    "1200, 1200",
    "0.30000000000000004, 0.3",
    "-2767.151900004, -2767.1519",
    "0.0001, 0.0001",
    "1.5e-7, 1.5e-7",
    "9999999999.9, 1e10",
    "-Infinity, -inf",
    "NaN, -"
  })
  void numbersAreRoundedToTenDigits(double value, String text) {
    assertThat(Text.number(value)).isEqualTo(text);
  }

  @Test
  void countsAreGroupedUntilTheyAreVast() {
    assertThat(Text.count(999)).isEqualTo("999");
    assertThat(Text.count(4_194_304)).isEqualTo("4,194,304");
    assertThat(Text.count(BigInteger.TWO.pow(10_000))).isEqualTo("2e3010");
  }

  @Test
  void aNameCannotSteerTheTerminal() {
    assertThat(Text.printable("a\u001b[2J\rb")).isEqualTo("a?[2J?b");
  }
}
