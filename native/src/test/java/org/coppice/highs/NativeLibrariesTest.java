package org.coppice.highs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Loading happens once in a JVM, so each case starts its own. */
@Timeout(120)
class NativeLibrariesTest {
  @TempDir Path scratch;
  @TempDir Path libraries;

  /** Prints the small model's optimum, or why HiGHS cannot be loaded. */
  static final class Child {
    public static void main(String[] args) {
      try (Highs highs = new Highs()) {
        HighsTest.pass(highs, new int[] {0, 2}, new int[] {0, 1}, new double[] {1, 1});
        System.out.print(highs.run(() -> false) + " " + highs.objective());
      } catch (HighsException e) {
        System.out.print(e.getMessage());
      }
    }
  }

  @Test
  void jvmsUnpackAtOnceAndLeaveNothingBehind() throws Exception {
    for (Process child : List.of(start(), start(), start())) {
      assertThat(outputOf(child)).isEqualTo("OPTIMAL 9.0");
    }
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void propertySelectsAnotherLibrary() throws Exception {
    Path copy = Files.copy(bundled("highs.bin"), libraries.resolve("my highs.so"));
    assertThat(outputOf(start("-Dcoppice.highs.library=" + copy))).isEqualTo("OPTIMAL 9.0");
  }

  @Test
  void unusableLibraryIsNamedWithTheCause() throws Exception {
    Path text = Files.writeString(libraries.resolve("text.so"), "not a library");
    for (Path file : List.of(text, libraries.resolve("missing.so"))) {
      assertThat(outputOf(start("-Dcoppice.highs.library=" + file)))
          .startsWith("cannot use the HiGHS library " + file);
    }
    assertThat(outputOf(start("-Dcoppice.highs.library=" + bundled("jni.bin"))))
        .contains("it has no function Highs_");
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void missingTemporaryDirectoryIsExplained() throws Exception {
    assertThat(outputOf(start("-Djava.io.tmpdir=" + scratch.resolve("missing"))))
        .contains("point java.io.tmpdir at a writable directory");
  }

  private static Path bundled(String name) throws Exception {
    Path classes = Path.of(Highs.class.getResource("Highs.class").toURI()).getParent();
    try (Stream<Path> files = Files.walk(classes)) {
      return files.filter(file -> file.endsWith(name)).findFirst().orElseThrow();
    }
  }

  private Process start(String... options) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-Djava.io.tmpdir=" + scratch));
    command.addAll(List.of(options));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName()));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
  }

  private static String outputOf(Process child) throws Exception {
    String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(child.waitFor()).as(output).isZero();
    return output;
  }
}
