package org.coppice.benchmarks.harness;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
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

  /** Looking for a child process reads all of {@code /proc}, so it is done seldom. */
  private static final int POLLS_PER_SEARCH = 25;

  /** Starting and reading do not count towards the limit, so a process is given this much more. */
  private static final double GRACE_SECONDS = 60;

  /** Nor does running a policy along given paths. */
  private static final double SIMULATION_SECONDS = 900;

  /**
   * How a process ended.
   *
   * @param answer its JSON, which is missing if it printed none
   * @param killed whether the harness ended it
   */
  record Ending(
      JsonNode answer, boolean killed, double wallSeconds, double peakMebibytes, Trace trace) {}

  private volatile @Nullable Process running;

  /** Runs to the time limit, or until the bound reaches {@code goal}, unless that is NaN. */
  Run run(
      Path folder,
      Instance instance,
      Configuration configuration,
      Round round,
      double limit,
      double goal)
      throws IOException, InterruptedException {
    Ending ending;
    if (configuration.solver() instanceof Contestant.Program solver) {
      List<String> command = new ArrayList<>(solver.command(instance));
      command.addAll(instance.arguments());
      command.addAll(configuration.flags());
      command.addAll(List.of("--time-limit", Double.toString(limit)));
      if (solver.samples()) {
        round.seed().ifPresent(seed -> command.add("--seed=" + seed));
      }
      boolean simulates = instance.protocol().paths().isPresent() && solver.pricesItsPolicy();
      ending =
          watch(folder, command, limit + (simulates ? SIMULATION_SECONDS : GRACE_SECONDS), goal);
    } else {
      ending = ((InProcess) configuration.solver()).solve(instance, round, limit);
    }
    ObjectNode answer =
        ending.answer.has("status")
            ? ending.answer.deepCopy()
            : JSON.createObjectNode().put("status", ending.killed ? "killed" : "error");
    Trace trace = ending.trace;
    answer.put(Cost.WORK.key, trace.last().work());
    Run run =
        new Run(
            instance,
            configuration,
            round,
            answer.path(Run.OWN_LIMIT).asDouble(limit),
            answer,
            ending.wallSeconds,
            ending.peakMebibytes,
            trace);
    trace.end(run.number("seconds"), run.exactBound(trace.key()));
    return run.timedTo(goal);
  }

  /** Runs a simulation to its end. */
  Ending finish(Path folder, List<String> simulation) throws IOException, InterruptedException {
    return watch(folder, simulation, SIMULATION_SECONDS, Double.NaN);
  }

  private Ending watch(Path folder, List<String> command, double patience, double goal)
      throws IOException, InterruptedException {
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
      ProcessHandle solving = process.toHandle();
      int polls = 0;
      double peak = Double.NaN;
      boolean overdue = false;
      boolean reached = false;
      while (!overdue && !reached && !process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
        reached = progress.catchUp().reaching(goal).isPresent();
        // A peer's driver is a process of its own, and what the JVM in front of it holds is ours.
        if (polls++ % POLLS_PER_SEARCH == POLLS_PER_SEARCH - 1) {
          solving = process.children().findFirst().orElse(solving);
        }
        peak = peakMebibytes(solving).orElse(peak);
        overdue = secondsSince(start) > patience;
      }
      double wall = secondsSince(start);
      stop();
      return new Ending(answer(out), overdue || reached, wall, peak, progress.catchUp());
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

  private static JsonNode answer(Path out) throws IOException {
    try {
      return JSON.readTree(out.toFile());
    } catch (JsonProcessingException e) {
      return JSON.missingNode();
    }
  }

  /** Reads the high-water mark that Linux keeps, which includes the memory of HiGHS. */
  private static OptionalDouble peakMebibytes(ProcessHandle process) {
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
