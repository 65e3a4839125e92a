package org.coppice.benchmarks.harness;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs a solver in a fresh process, and watches its time, memory and bound. */
final class Runner {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final long POLL_MILLISECONDS = 20;

  /** Starting and reading do not count towards the limit, so a process is given this much more. */
  private static final double GRACE_SECONDS = 60;

  private volatile @Nullable Process running;

  /** Lets a solver build and fill its caches, so that no timed run has to. */
  static String version(List<String> command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    String text = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(String.join(" ", command) + " failed");
    }
    return String.join("; ", text.lines().toList());
  }

  /** Runs to the time limit, or until the bound reaches {@code goal}, unless that is NaN. */
  Run run(
      Path folder,
      Instance instance,
      Configuration configuration,
      int repeat,
      double limit,
      double goal)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(configuration.solver().command(instance));
    command.addAll(instance.arguments());
    command.addAll(configuration.flags());
    command.addAll(List.of("--time-limit", Double.toString(limit)));
    Path out = Files.createTempFile("coppice-benchmark", ".json");
    Path err = Files.createTempFile("coppice-benchmark", ".log");
    try (Follower progress = new Follower(err)) {
      ProcessBuilder builder =
          new ProcessBuilder(command)
              .directory(folder.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile());
      builder.environment().put("COPPICE_PROGRESS", "fine");
      long start = System.nanoTime();
      Process process = builder.start();
      running = process;
      double peak = Double.NaN;
      boolean overdue = false;
      boolean reached = false;
      while (!overdue && !reached && !process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
        reached = progress.catchUp().reaching(goal).isPresent();
        peak = peakMebibytes(process).orElse(peak);
        overdue = secondsSince(start) > limit + GRACE_SECONDS;
      }
      double wall = secondsSince(start);
      stop();
      JsonNode answer = answer(out, overdue || reached ? "killed" : "error");
      Trace trace = progress.catchUp();
      Run run = new Run(instance, configuration, repeat, limit, answer, wall, peak, trace);
      trace.add(run.number("seconds"), run.exactBound(trace.key()));
      return run.timedTo(goal);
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

  /** Reads the whole lines of a file that is still being written. */
  private static final class Follower implements Closeable {
    private final Trace trace = new Trace();
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private final InputStream in;

    Follower(Path file) throws IOException {
      in = Files.newInputStream(file);
    }

    Trace catchUp() throws IOException {
      for (byte next : in.readAllBytes()) {
        if (next == '\n') {
          trace.accept(line.toString(StandardCharsets.UTF_8).stripTrailing());
          line.reset();
        } else {
          line.write(next);
        }
      }
      return trace;
    }

    @Override
    public void close() throws IOException {
      in.close();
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
