package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a process of its own can show: signals, locales and small heaps. */
@Timeout(value = 30, unit = TimeUnit.MINUTES)
class ProcessTest {
  private static final double EIGHT_PERIODS = 10108.6714736;

  @TempDir Path folder;

  /** Run more with {@code -Dcoppice.kills=N}. */
  @Test
  void aCheckpointSurvivesKillingAtRandomMoments() throws Exception {
    Path checkpoint = folder.resolve("run.policy");
    SplittableRandom random = new SplittableRandom(5);
    for (int kill = 0; kill < Integer.getInteger("coppice.kills", 3); kill++) {
      Files.deleteIfExists(checkpoint);
      // With no gap and no proof this runs on, and it spends much of its time on checkpoints.
      Process process =
          Run.start(
              folder,
              List.of(),
              "solve",
              Run.TWO_MACHINE,
              "--checkpoint",
              checkpoint,
              "--checkpoint-every",
              0,
              "--trial-points",
              1,
              "--statistical-gap",
              0,
              "--seed",
              kill);
      try {
        await(process, () -> Files.exists(checkpoint));
        Thread.sleep(random.nextInt(400));
      } finally {
        process.destroyForcibly();
      }
      assertThat(process.waitFor()).as("killed while it ran").isEqualTo(128 + 9);
      assertThat(Run.of("solve", Run.TWO_MACHINE, "--resume", checkpoint, "--json").objective())
          .isCloseTo(EIGHT_PERIODS, withinPercentage(2e-4));
    }
  }

  /** SIGTERM takes the way of Ctrl-C, which a JVM started in the background would ignore. */
  @Test
  void aSignalReturnsTheBestBoundsAndPolicy() throws Exception {
    Path checkpoint = folder.resolve("run.policy");
    Path policy = folder.resolve("final.policy");
    Process process =
        Run.start(
            folder,
            List.of(),
            "solve",
            Run.TWO_MACHINE,
            "--periods",
            50,
            "--json",
            "--statistical-gap",
            0,
            "--checkpoint",
            checkpoint,
            "--checkpoint-every",
            0.3,
            "--save-policy",
            policy);
    try {
      await(process, () -> Files.exists(checkpoint));
    } finally {
      process.destroy();
    }
    JsonNode json = Run.finish(folder, process).exits(4).json();
    assertThat(json.get("status").asText()).isEqualTo("interrupted");
    assertThat(json.get("lower_bound").isNumber()).isTrue();
    Run.with("--periods 50 --iteration-limit 1", "solve", Run.TWO_MACHINE, "--resume", policy)
        .exits(4);
  }

  /** Turkish has a decimal comma and a dotless i, and Arabic has digits of its own. */
  @ParameterizedTest
  @ValueSource(strings = {"tr", "ar"})
  void theLocaleChangesNothing(String language) throws Exception {
    Path news = Newsvendor.PLAIN.in(folder);
    Path plain = folder.resolve("plain.csv");
    Path local = folder.resolve("local.csv");
    Run expected = Run.of("solve", news, "--solution", plain);
    Run actual =
        Run.forked(
            folder,
            List.of("-Duser.language=" + language),
            "solve",
            news,
            "--gap",
            "0.000001",
            "--without",
            "SKIPPING",
            "--solution",
            local);
    assertThat(withoutEffort(actual.exits(0).out())).isEqualTo(withoutEffort(expected.out()));
    assertThat(actual.err()).contains("-10.8").matches("\\p{ASCII}*");
    assertThat(local).hasSameTextualContentAs(plain);
  }

  @ParameterizedTest
  @ValueSource(strings = {"benders", "extensive"})
  void aVastTreeIsRefusedInASmallHeap(String method) throws Exception {
    Path ssn = Run.shared("smps/wright").resolve("ssn/ssn");
    Run.forked(folder, List.of("-Xmx512m"), "solve", ssn, "--method", method)
        .isRefused("--sample", "saa");
  }

  @Test
  void runningOutOfMemoryIsExplained() throws Exception {
    Path news = Newsvendor.UNIFORM.in(folder);
    Run run = Run.forked(folder, List.of("-Xmx24m"), "solve", news, "--sample", 500_000);
    assertThat(run.code()).isIn(1, 2);
    assertThat(run.err()).contains("-Xmx").doesNotContain("\tat ");
  }

  private static String withoutEffort(String output) {
    return output.replaceAll("(Seconds|LP solves|Iterations) +[0-9.]+\n", "");
  }

  private static void await(Process process, BooleanSupplier condition) throws Exception {
    while (!condition.getAsBoolean()) {
      assertThat(process.isAlive()).as("still running").isTrue();
      Thread.sleep(5);
    }
  }
}
