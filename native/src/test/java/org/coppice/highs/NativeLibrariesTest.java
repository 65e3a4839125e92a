package org.coppice.highs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class NativeLibrariesTest {
  private static final String LIBRARY = "coppice.highs.library";

  @TempDir Path scratch;
  @TempDir Path libraries;
  private ChildJvm jvm;

  /** Prints the small model's optimum, or why HiGHS cannot be loaded. */
  static final class Solve {
    public static void main(String[] args) {
      try (Highs highs = new Highs()) {
        HighsTest.pass(highs, new int[] {0, 2}, new int[] {0, 1}, new double[] {1, 1});
        System.out.print(highs.run(() -> false) + " " + highs.objective());
      } catch (HighsException e) {
        System.out.print(e.getMessage());
      }
    }
  }

  static final class LoadLayer {
    public static void main(String[] args) {
      NativeLibraries.loadLayer();
      System.out.print("loaded");
    }
  }

  @BeforeEach
  void prepare() {
    jvm = new ChildJvm(scratch);
  }

  @Test
  void jvmsUnpackAtOnceAndLeaveNothingBehind() throws Exception {
    for (Process child :
        List.of(jvm.start(Solve.class), jvm.start(Solve.class), jvm.start(Solve.class))) {
      assertThat(ChildJvm.outputOf(child)).isEqualTo("OPTIMAL 9.0");
    }
    assertNothingStays();
  }

  @Test
  void theLayerLoadsWithoutHighs() throws Exception {
    assertThat(jvm.property(LIBRARY, "missing.so").run(LoadLayer.class)).isEqualTo("loaded");
  }

  @Test
  void propertySelectsAnotherLibrary() throws Exception {
    Path copy = ChildJvm.copyBundled("highs.bin", libraries.resolve("my highs.so"));
    assertThat(jvm.property(LIBRARY, copy).run(Solve.class)).isEqualTo("OPTIMAL 9.0");
  }

  @Test
  void unusableLibraryIsNamedWithTheCause() throws Exception {
    Path text = Files.writeString(libraries.resolve("text.so"), "not a library");
    for (Path file : List.of(text, libraries.resolve("missing.so"))) {
      assertThat(jvm.property(LIBRARY, file).run(Solve.class))
          .startsWith("cannot use the HiGHS library " + file);
    }
    Path layer = ChildJvm.copyBundled("jni.bin", libraries.resolve("layer.so"));
    assertThat(jvm.property(LIBRARY, layer).run(Solve.class)).contains("it has no function Highs_");
    assertNothingStays();
  }

  @Test
  void missingTemporaryDirectoryIsExplained() throws Exception {
    assertThat(jvm.property("java.io.tmpdir", scratch.resolve("missing")).run(Solve.class))
        .contains("point java.io.tmpdir at a writable directory");
  }

  @Test
  void anotherProcessorIsNamed() throws Exception {
    assertThat(jvm.property("os.arch", "ppc64le").run(Solve.class))
        .containsPattern("has no native code for \\w+-ppc64le");
  }

  /** A library that asks for a version from the future meets what it would on an old system. */
  @ParameterizedTest
  @EnabledOnOs(OS.LINUX)
  @CsvSource({
    "jni.bin,   GLIBC_2.,       GLIBC_9.,       glibc 2.17",
    "highs.bin, GLIBC_2.,       GLIBC_9.,       glibc 2.17",
    "highs.bin, GLIBCXX_3.4.22, GLIBCXX_9.4.22, C++ runtime of GCC 6"
  })
  void anOldSystemIsNamedAsTheCause(String library, String needed, String missing, String advice)
      throws Exception {
    Path folder =
        Files.createDirectories(libraries.resolve("org/coppice/highs/" + Platform.name()));
    String image = text(Platform.name(), library).replace(needed, missing);
    Files.writeString(folder.resolve(library), image, ISO_8859_1);
    assertThat(jvm.firstOnClassPath(libraries).run(Solve.class))
        .contains(missing, advice)
        .doesNotContain("tmpdir", "noexec");
    assertThat(scratch).isEmptyDirectory();
  }

  @ParameterizedTest
  @EnabledOnOs(OS.LINUX)
  @ValueSource(strings = {"jni.bin", "highs.bin"})
  void nothingNeedsMoreThanGlibc217(String library) throws Exception {
    for (String platform : List.of(Platform.name(), "linux-aarch64")) {
      if (Highs.class.getResource(platform + "/" + library) != null) {
        String image = text(platform, library);
        assertThat(image.contains("GLIBC_ABI")).as("a newer format").isFalse();
        assertThat(Pattern.compile("GLIBC_2\\.(\\d+)").matcher(image).results())
            .extracting(version -> Integer.valueOf(version.group(1)))
            .isNotEmpty()
            .allMatch(minor -> minor <= 17);
      }
    }
  }

  /** On Windows a run leaves its files, and one that starts long after deletes them. */
  private void assertNothingStays() throws Exception {
    if (OS.WINDOWS.isCurrentOs()) {
      File[] earlier = scratch.toFile().listFiles();
      assertThat(earlier).isNotEmpty().allMatch(folder -> folder.setLastModified(1000));
      jvm.run(LoadLayer.class);
      assertThat(earlier).noneMatch(File::exists);
    } else {
      assertThat(scratch).isEmptyDirectory();
    }
  }

  private static String text(String platform, String library) throws Exception {
    try (InputStream in = Highs.class.getResourceAsStream(platform + "/" + library)) {
      return new String(in.readAllBytes(), ISO_8859_1);
    }
  }
}
