package org.coppice.benchmarks.peers;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.coppice.benchmarks.protocol.Command;
import org.coppice.cli.command.Console;

/** What a command prints. */
final class Transcript {
  final StringWriter out = new StringWriter();
  final StringWriter err = new StringWriter();
  final Console console = new Console(new PrintWriter(out), new PrintWriter(err));

  /** Runs a command, which must end with this exit code. */
  static Transcript of(int code, Command command, String... args) {
    Transcript transcript = new Transcript();
    assertThat(command.execute(transcript.console, args)).as("%s", transcript.err).isEqualTo(code);
    return transcript;
  }

  JsonNode answer() throws IOException {
    return new ObjectMapper().readTree(out.toString());
  }
}
