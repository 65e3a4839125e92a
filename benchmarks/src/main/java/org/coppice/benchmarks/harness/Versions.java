package org.coppice.benchmarks.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Asks each solver for its version, once. That also lets it build what no timed run should. */
final class Versions {
  private final Map<List<String>, Optional<String>> answers = new LinkedHashMap<>();

  /**
   * Returns whether a configuration's solver runs. One that starts says why not on standard error.
   */
  boolean ask(Configuration configuration) throws InterruptedException {
    List<String> command =
        configuration.solver() instanceof Contestant.Program program
            ? program.versionCommand()
            : List.of();
    if (command.isEmpty()) {
      return true;
    }
    if (!answers.containsKey(command)) {
      boolean named = !answers.isEmpty() && !(configuration.solver() instanceof Contestant.Peer);
      answers.put(
          command, answer(command).map(text -> named ? configuration.name() + ": " + text : text));
    }
    return answers.getOrDefault(command, Optional.empty()).isPresent();
  }

  /** Returns the answers, each followed by a semicolon. */
  String text() {
    return answers.values().stream()
        .flatMap(Optional::stream)
        .map(one -> one + "; ")
        .collect(Collectors.joining());
  }

  private static Optional<String> answer(List<String> command) throws InterruptedException {
    try {
      Process process =
          new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
      String text = new String(process.getInputStream().readAllBytes(), UTF_8);
      return process.waitFor() == 0
          ? Optional.of(String.join("; ", text.lines().toList()))
          : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
