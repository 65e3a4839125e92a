package org.coppice.benchmarks.harness;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs {@code coppice solve} in a fresh process, and watches its time and memory. */
final class Runner {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final long POLL_MILLISECONDS = 20;

  /** Starting and reading do not count towards the limit, so a process is given this much more. */
  private static final double GRACE_SECONDS = 60;

  private final Path launcher;
  private volatile @Nullable Process running;

  Runner(Path launcher) {
    this.launcher = launcher.toAbsolutePath();
  }

  /** Lets the launcher build and fill its caches, so that no timed run has to. */
  String version() throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(launcher.toString(), "--version")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(launcher + " --version failed");
    }
    return String.join("; ", text.lines().toList());
  }

  Run run(Path folder, Instance instance, Configuration configuration, int repeat, double limit)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(launcher.toString(), "solve"));
    command.addAll(instance.arguments());
    command.addAll(configuration.flags());
    command.addAll(List.of("--json", "--quiet", "--time-limit", Double.toString(limit)));
    Path out = Files.createTempFile("coppice-benchmark", ".json");
    Path err = Files.createTempFile("coppice-benchmark", ".log");
    try {
      ProcessBuilder builder =
          new ProcessBuilder(command)
              .directory(folder.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile());
      long start = System.nanoTime();
      Process process = builder.start();
      running = process;
      double peak = Double.NaN;
      boolean overdue = false;
      while (!overdue && !process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
        peak = peakMebibytes(process).orElse(peak);
        overdue = secondsSince(start) > limit + GRACE_SECONDS;
      }
      double wall = secondsSince(start);
      JsonNode answer = answer(out, overdue ? "killed" : "error");
      String message = new String(Files.readAllBytes(err), StandardCharsets.UTF_8).strip();
      return new Run(instance, configuration, repeat, limit, answer, wall, peak, message);
    } finally {
      stop();
      Files.delete(out);
      Files.delete(err);
    }
  }

  /** Ends the process that is running, if any. */
  void stop() {
    Process process = running;
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  private static JsonNode answer(Path out, String otherwise) throws IOException {
    JsonNode none = JSON.createObjectNode().put("status", otherwise);
    try {
      JsonNode answer = JSON.readTree(out.toFile());
      return answer.has("status") ? answer : none;
    } catch (JsonProcessingException e) {
      return none;
    }
  }

  /** Reads the high-water mark that Linux keeps, which includes the memory of HiGHS. */
  private static OptionalDouble peakMebibytes(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024.0)
          .findFirst();
    } catch (IOException e) {
      return OptionalDouble.empty();
    }
  }

  private static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }
}
