package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.coppice.cli.command.Console;

/** One run of the command line, in this JVM or in its own. */
record Run(int code, String out, String err) {
  static final Path TEST_DATA = Path.of(System.getProperty("coppice.root"), "test-data");
  static final Path TWO_MACHINE = TEST_DATA.resolve("workshops/two-machine.toml");

  static Run of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.run(
            new Console(new PrintWriter(out), new PrintWriter(err)),
            Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
    return new Run(code, out.toString(), err.toString());
  }

  /** Runs with further options, which are separated by spaces. */
  static Run with(String options, Object... args) {
    return of(Stream.concat(Stream.of(args), Stream.of(options.split(" "))).toArray());
  }

  /** Starts a JVM whose two streams go to files in a folder. */
  static Process start(Path folder, List<String> jvmOptions, Object... args) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-XX:+UseSerialGC", "-Djava.io.tmpdir=" + folder));
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    Arrays.stream(args).map(String::valueOf).forEach(command::add);
    return new ProcessBuilder(command)
        .redirectOutput(folder.resolve("out.txt").toFile())
        .redirectError(folder.resolve("err.txt").toFile())
        .start();
  }

  static Run finish(Path folder, Process process) throws Exception {
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("the process ends").isTrue();
    } finally {
      process.destroyForcibly();
    }
    return new Run(
        process.exitValue(),
        Files.readString(folder.resolve("out.txt")),
        Files.readString(folder.resolve("err.txt")));
  }

  static Run forked(Path folder, List<String> jvmOptions, Object... args) throws Exception {
    return finish(folder, start(folder, jvmOptions, args));
  }

  /** Returns a folder of public instances, or skips the test. */
  static Path shared(String name) {
    Path folder = Path.of(System.getProperty("coppice.shared"), name);
    assumeTrue(Files.exists(folder), "the public instances are absent");
    return folder;
  }

  Run exits(int expected) {
    assertThat(code).as("exit code after%n%s%s", out, err).isEqualTo(expected);
    assertThat(err).doesNotContain("\tat ", "Exception");
    return this;
  }

  /** Checks for bad usage or input, explained with all these words and nothing else printed. */
  void isRefused(String... words) {
    exits(2);
    assertThat(err).contains("error: ").contains(words);
    assertThat(out).isEmpty();
  }

  /** Parses standard output, which must be one JSON value. */
  JsonNode json() throws IOException {
    return new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(out);
  }

  double objective() throws IOException {
    JsonNode value = exits(0).json().get("objective");
    assertThat(value.isNumber()).as(out).isTrue();
    return value.doubleValue();
  }
}
