package org.coppice.io.smps;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class DecimalsTest {
  @Provide
  Arbitrary<String> numbers() {
    return Combinators.combine(
            Arbitraries.of("", "-", "+"),
            Arbitraries.strings().numeric().ofMaxLength(12),
            Arbitraries.strings().numeric().ofMinLength(1).ofMaxLength(12),
            Arbitraries.of("", "", "", "e5", "E-07"))
        .as((sign, whole, fraction, exponent) -> sign + whole + "." + fraction + exponent);
  }

  @Property(seed = "1")
  void agreesWithJavaToTheLastBit(@ForAll("numbers") String text) {
    assertThat(parse(text) + 0.0).isEqualTo(Double.parseDouble(text) + 0.0);
  }

  @Example
  void refusesWhatIsNotANumber() {
    for (String text : "- . 1.2.3 1e 1e+ 1f 1d e5 --1 NaN 1,5 0x10".split(" ")) {
      assertThat(parse(text)).as(text).isNaN();
    }
  }

  private static double parse(String text) {
    return Decimals.parse(text, 0, text.length());
  }
}
