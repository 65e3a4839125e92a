package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark's application master on YARN judges a run by how its main method ends. */
class YarnDriverTest {
  @TempDir Path folder;

  /** Calls main with the properties that the application master sets. */
  static final class ApplicationMaster {
    public static void main(String[] models) {
      System.setProperty("spark.yarn.app.id", "application_1_0001");
      System.setProperty("spark.submit.deployMode", "cluster");
      for (String model : models) {
        try {
          Main.main(new String[] {"solve", model, "--quiet"});
          System.out.println("final status SUCCEEDED");
        } catch (IllegalStateException e) {
          System.out.println("final status FAILED: " + e.getMessage());
        }
      }
    }
  }

  @Test
  void mainReturnsAfterAnAnswerAndThrowsAfterAnError() throws Exception {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                ApplicationMaster.class.getName(),
                Run.TEST_DATA.resolve("smps/bakery").toString(),
                folder.resolve("missing").toString())
            .redirectOutput(folder.resolve("out.txt").toFile())
            .redirectError(folder.resolve("err.txt").toFile())
            .start();
    assertThat(Run.finish(folder, process).exits(0).out())
        .containsSubsequence(
            "-109.5",
            "final status SUCCEEDED",
            "final status FAILED: coppice ended with exit code 2");
  }
}
