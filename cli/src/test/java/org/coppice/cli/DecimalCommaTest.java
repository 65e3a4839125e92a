package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Solves in a process in which both C and Java write a half as 0,5. */
@EnabledOnOs(OS.LINUX)
class DecimalCommaTest {
  @TempDir static Path folder;

  /** The test compiles a locale of its own, so that the machine need have none installed. */
  @BeforeAll
  static void compileLocale() throws Exception {
    Files.writeString(
        folder.resolve("characters"),
        """
        <code_set_name> ANSI_X3.4-1968
        <escape_char> /
        CHARMAP
        <U0000>..<U007F> /x00
        END CHARMAP
        """);
    Files.writeString(
        folder.resolve("numbers"),
        """
        LC_NUMERIC
        decimal_point ","
        thousands_sep "."
        grouping 3
        END LC_NUMERIC
        """);
    run("localedef", "--force", "--quiet", "-f", "./characters", "-i", "./numbers", "./comma");
    assertThat(run("locale", "decimal_point").out()).isEqualTo(",\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"extensive", "benders"})
  void theGapOfAnIntegerProgramIsNotMisread(String method) throws Exception {
    Run solve =
        run(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-Duser.language=de",
            "-Duser.country=DE",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "solve",
            Run.TEST_DATA.resolve("faults/comma-locale.cor").toString(),
            "--json",
            "--method",
            method);
    assertThat(solve.objective()).isCloseTo(-411, within(1e-6));
    assertThat(solve.json().get("status").asText()).isEqualTo("optimal");
  }

  private static Run run(String... command) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(folder.resolve("out.txt").toFile())
            .redirectError(folder.resolve("err.txt").toFile());
    builder.environment().putAll(Map.of("LOCPATH", folder.toString(), "LC_ALL", "comma"));
    return Run.finish(folder, builder.start());
  }
}
