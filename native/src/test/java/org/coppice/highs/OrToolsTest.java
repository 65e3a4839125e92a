package org.coppice.highs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** OR-Tools brings a HiGHS of the same name as ours, and often of another version. */
@Timeout(120)
@EnabledIfSystemProperty(named = "ortools.tested", matches = ".+")
class OrToolsTest {
  @TempDir Path scratch;

  /** Solves the small model with each library named, in turn. */
  static final class Host {
    public static void main(String[] libraries) throws Exception {
      for (String library : libraries) {
        System.out.println("result " + (library.equals("coppice") ? coppice() : orTools()));
      }
    }

    private static String coppice() {
      try (Highs highs = new Highs()) {
        highs.setOption("threads", 1);
        HighsTest.pass(highs, new int[] {0, 2}, new int[] {0, 1}, new double[] {1, 1});
        return "coppice " + highs.run(() -> false) + " " + highs.objective();
      }
    }

    /** By reflection, since every version is a class path of its own. */
    private static String orTools() throws Exception {
      Class.forName("com.google.ortools.Loader").getMethod("loadNativeLibraries").invoke(null);
      Class<?> solverClass = Class.forName("com.google.ortools.modelbuilder.ModelSolverHelper");
      Class<?> modelClass = Class.forName("com.google.ortools.modelbuilder.ModelBuilderHelper");
      Object model = modelClass.getConstructor().newInstance();
      modelClass
          .getMethod("importFromLpString", String.class)
          .invoke(model, "min: 2 x + 3 y; x + y >= 4; 0 <= x <= 3; y >= 0;");
      Object solver = solverClass.getConstructor(String.class).newInstance("highs");
      // Another count than Coppice's, which a shared HiGHS would refuse on the same thread.
      solverClass
          .getMethod("setSolverSpecificParameters", String.class)
          .invoke(solver, "threads=2");
      solverClass.getMethod("solve", modelClass).invoke(solver, model);
      return "or-tools "
          + solverClass.getMethod("getStatus").invoke(solver)
          + " "
          + solverClass.getMethod("getObjectiveValue").invoke(solver);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "9.12.4544, coppice, or-tools",
    "9.12.4544, or-tools, coppice",
    "9.14.6206, coppice, or-tools",
    "9.14.6206, or-tools, coppice",
    "9.15.6755, coppice, or-tools",
    "9.15.6755, or-tools, coppice"
  })
  void bothSolveInEitherOrder(String version, String first, String second) throws Exception {
    String output =
        new ChildJvm(scratch)
            .firstOnClassPath(jar("java", version))
            .firstOnClassPath(jar(Platform.name(), version))
            .run(Host.class, first, second, first, second);
    assertThat(output.lines().filter(line -> line.startsWith("result")))
        .containsExactly(solved(first), solved(second), solved(first), solved(second));
  }

  @Test
  void aHighsThatTheHostLoadedGloballyDoesNotTakeOverOurs() throws Exception {
    Path other = scratch.resolve("libhighs.so.1");
    try (FileSystem jar = FileSystems.newFileSystem(jar(Platform.name(), "9.12.4544"))) {
      Files.copy(jar.getPath("ortools-" + Platform.name(), "libhighs.so.1"), other);
    }
    assertThat(new ChildJvm(scratch).variable("LD_PRELOAD", other).run(Host.class, "coppice"))
        .isEqualToIgnoringNewLines(solved("coppice"));
  }

  private static String solved(String library) {
    return "result " + library + " OPTIMAL 9.0";
  }

  private static Path jar(String part, String version) {
    return Path.of(
        System.getProperty("ortools.tested"), "ortools-" + part + "-" + version + ".jar");
  }
}
