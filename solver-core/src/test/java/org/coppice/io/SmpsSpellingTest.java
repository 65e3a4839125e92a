package org.coppice.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.coppice.io.Samples.assertOptimum;
import static org.junit.jupiter.api.Named.named;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.coppice.io.files.AtomicFile;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files as people have them give the clean file's result. */
class SmpsSpellingTest {
  @TempDir Path folder;

  static Stream<Named<UnaryOperator<String>>> spellings() {
    Pattern keywords = Pattern.compile("(?m)^[A-Z]+|^ [A-Z]+ |DISCRETE|..PLICIT|ROOT");
    return Stream.of(
        named("as it is", text -> text),
        named("CRLF and a mark", text -> "\uFEFF" + text.replace("\n", "\r\n")),
        named("tabs", text -> text.replaceAll(" +", "\t")),
        named("single spaces", text -> text.replaceAll(" +", " ")),
        named("no-break spaces", text -> text.replace(' ', '\u00A0')),
        named("blanks and comments", text -> text.replace("\n", "  \n\n* note\n   * note\n")),
        named("dollar comments", text -> text.replace(".0\n", ".0 $ note\n")),
        named("indented", text -> text.indent(3)),
        named("indented after the first line", text -> text.indent(3).strip()),
        named("not indented", text -> text.replaceAll("(?m)^ +(?!\\w+( +[A-Z]+)?$)", "")),
        named(
            "lower-case keywords",
            text -> keywords.matcher(text).replaceAll(m -> lower(m.group()))),
        named("all lower case", SmpsSpellingTest::lower),
        named("Fortran exponents", text -> text.replace("0.0", "D+1").replace("0.4", "4.d-1")),
        named("no set names", text -> text.replaceAll(" (RHS|BND) ", "     ")),
        named("no final newline", String::strip),
        named("bare ROOT", text -> text.replace("'ROOT'", "ROOT  ")),
        named(
            "names with spaces",
            text ->
                text.replace("BAKE ", "BA KE")
                    .replace("DEMAND ", "DEM AND")
                    .replace("DEMAND\n", "DEM AND\n")
                    .replace("BUY1 ", "BUY 1")
                    .replace("COLD ", "CO LD")
                    .replace("DAY ", "D AY")
                    .replace("DAY\n", "D AY\n")));
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void givesTheCleanResult(UnaryOperator<String> spelling) {
    Samples bakery = new Samples(folder, "bakery").editAll(spelling);
    Samples heating = new Samples(folder, "heating").editAll(spelling);
    assertOptimum(bakery.read(), Samples.BAKERY);
    assertOptimum(heating.read(), Samples.HEATING);
    assertThat(bakery.warnings).isEmpty();
    assertThat(heating.warnings).isEmpty();
  }

  @Test
  void findsTheFilesUnderAnyOfTheirNames() throws IOException {
    Samples bakery = new Samples(folder, "bakery");
    Path core = Files.move(bakery.file("cor"), folder.resolve("my model.v2.MPS"));
    Path time = Files.move(bakery.file("tim"), folder.resolve("my model.v2.Time"));
    Path stoch = folder.resolve("my model.v2.stoch.gz");
    AtomicFile.writeString(stoch, Samples.text(bakery.file("sto")));
    Path nameless = Files.copy(stoch, folder.resolve("demand.txt"));
    SmpsReader reader = SmpsReader.create();
    assertOptimum(reader.read(folder.resolve("my model.v2")), Samples.BAKERY);
    assertOptimum(reader.read(stoch), Samples.BAKERY);
    assertOptimum(reader.read(nameless, time, core), Samples.BAKERY);
    assertOptimum(reader.read(bakery.file("sto"), core), Samples.BAKERY);
    assertThatThrownBy(() -> reader.read(bakery.stem))
        .hasMessageContaining("no core file bakery.cor");
    assertThatThrownBy(() -> reader.read(core, stoch, nameless))
        .hasMessageContaining("second stoch file");
    Files.copy(time, folder.resolve("my model.v2.tim"));
    assertThatThrownBy(() -> reader.read(core)).hasMessageContaining("the time file could be");
  }

  @Test
  void ignoresTheLocale() throws IOException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    try {
      Samples bakery = new Samples(folder, "bakery").editAll(SmpsSpellingTest::lower);
      SmpsWriter.write(bakery.read(), bakery.stem);
      assertOptimum(bakery.read(), Samples.BAKERY);
    } finally {
      Locale.setDefault(before);
    }
  }
}
