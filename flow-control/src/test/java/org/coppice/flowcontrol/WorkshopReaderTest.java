package org.coppice.flowcontrol;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.coppice.io.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkshopReaderTest {
  @TempDir Path folder;

  private static String sample() throws IOException {
    return Files.readString(Workshops.file("re-entrant"));
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("shop.toml"), text);
  }

  @Test
  void readsEveryKeyOfVersionOne() {
    Workshop workshop = Workshops.read("re-entrant");
    assertThat(workshop.name()).isEqualTo("re-entrant");
    assertThat(workshop.periods()).isEqualTo(4);
    assertThat(workshop.step(3)).isEqualTo(2);
    assertThat(workshop.transitions()).isEqualTo(TransitionRule.EXACT);
    assertThat(workshop.machines()).map(Machine::failureRate).containsExactly(0.2, 0.1, 0.0);
    assertThat(workshop.machines()).map(Machine::repairRate).containsExactly(0.8, 1.5, 0.0);
    assertThat(workshop.initialState()).isEqualTo(MachineState.down("etcher"));
    assertThat(workshop.parts()).map(part -> part.demand(2)).containsExactly(16.0, 8.0);
    assertThat(workshop.parts()).map(Part::inventoryCost).containsExactly(2.0, 1.0);
    assertThat(workshop.parts()).map(Part::backlogCost).containsExactly(30.0, 6.0);
    assertThat(workshop.routes().get(0).operations())
        .map(step -> step.machine() + " " + step.time() + " " + step.wipCost())
        .containsExactly("oven 0.02 0.0", "etcher 0.05 0.5", "oven 0.02 1.0");
    assertThat(workshop.initialStocks())
        .hasSize(7)
        .containsEntry("wafer.r1.s3", 4.0)
        .containsEntry("wafer", -3.0)
        .containsEntry("tile", 0.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          format_version = 1 | format_version = 2 | 3 | reads format_version 1
          [horizon] | [horizons] | 5 | unknown key "horizons"
          periods = 4 | periods = 4.5 | 6 | periods must be a whole number
          periods = 4 | periods = 5 | 7 | step lists 4 values for 5 periods
          periods = 4 | '' | 5 | horizon: "periods" is missing
          1.0, 2.0] | 0, 2.0] | 7 | step must be positive
          "exact" | "exactly" | 8 | unknown transitions "exactly"
          "exact" | "joint" | 7 | the largest valid step is 0.434782,
          "exact" | "independent" | 7 | the largest valid step is 0.666666,
          failure_rate = 0.1 | falure_rate = 0.1 | 17 | machine etcher: unknown key "falure_rate"
          failure_rate = 0.1 | failure_rate = -0.1 | 17 | etcher: failure_rate cannot be negative
          failure_rate = 0.1 | failure_rate = nan | 17 | but is NaN
          failure_rate = 0.1 | failure_rate = 0,1 | 17 | not valid TOML
          failure_rate = 0.1 | failure_rate = "0.1" | 17 | must be a number, but is the text "0.1"
          repair_rate = 0.8 | '' | 10 | machine oven: "repair_rate" is missing
          initially_up = false | initially_up = 0 | 19 | must be true or false
          name = "packer" | name = "oven" | 22 | machine oven: the name is used twice
          name = "packer" | name = " " | 22 | cannot be blank
          16, 12] | 16] | 26 | part wafer: demand lists 3 values for 4 periods
          16, 12] | -16, 12] | 26 | part wafer: demand cannot be negative, but is -16
          backlog_cost = 6 | backlog_cost = inf | 35 | but is Infinity
          part = "tile" | part = "tiles" | 46 | route 2: unknown part "tiles"
          part = "tile" | part = "wafer" | 31 | part tile: no route makes it
          machine = "etcher" | machine = "M9" | 41 | route 1, step 2: unknown machine "M9"
          time = 0.025 | time = 0 | 48 | route 2, step 1: time must be positive
          wip_cost = 0.4 | wip = 0.4 | 49 | route 2, step 2: unknown key "wip"
          initial_level = 4 | initial_level = -4 | 42 | initial_level cannot be negative
          """)
  void namesTheLineAndTheCause(String right, String wrong, int line, String cause)
      throws IOException {
    Path file = write(sample().replace(right, wrong));
    assertThatThrownBy(() -> WorkshopReader.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(file + ":" + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void aChangeMendsAStepThatIsTooLongAndIsNotBlamedOnALine() throws IOException {
    Path file = write(sample().replace("\"exact\"", "\"joint\""));
    assertThat(WorkshopReader.read(file, shop -> shop.step(0.434782).periods(3)).horizon())
        .isEqualTo(3 * 0.434782);
    assertThatThrownBy(() -> WorkshopReader.read(file, shop -> shop.step(0.1).periods(9)))
        .hasMessage(file + ": part wafer: demand lists 4 values for 9 periods");
  }

  @Test
  void readsFilesAsPeopleSaveThem() throws IOException {
    String text = sample().replace("tile", "tuilé").replace("\n", " \r\n\t");
    Path file = folder.resolve("my shop.TOML.gz");
    for (byte[] bytes :
        List.of(
            ("\uFEFF" + text).getBytes(UTF_8), text.getBytes(UTF_16), text.getBytes(ISO_8859_1))) {
      try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
        out.write(bytes);
      }
      Workshop workshop = WorkshopReader.read(file);
      assertThat(workshop.name()).isEqualTo("my shop");
      assertThat(workshop.parts()).map(Part::name).containsExactly("wafer", "tuilé");
    }
  }

  @Test
  void refusesWhatIsEmptyTruncatedOrPastTheLimits() throws IOException {
    String machines = "";
    for (int m = 0; m < 199; m++) {
      machines += "[[machine]]\nname = 'm" + m + "'\nfailure_rate = 1\nrepair_rate = 1\n";
    }
    String plain = Files.readString(Workshops.file("one-machine"));
    assertRefused("", "\"horizon\" is missing");
    assertRefused(sample().substring(0, sample().length() - 20), "not valid TOML");
    assertRefused("a = " + "[".repeat(100_000), "not valid TOML");
    assertRefused("a = 1\np = {5,]\n[[r]]\nb = 2\n", ":3: this is not valid TOML");
    assertRefused("#".repeat(3 << 20), "2 MiB at most");
    assertRefused(sample() + machines, "at most 200 machines can be unreliable");
    assertRefused(plain.replace("= 13", "= 9999999999"), "between 1 and 100000");
  }

  private void assertRefused(String text, String cause) throws IOException {
    Path file = write(text);
    assertThatThrownBy(() -> WorkshopReader.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
