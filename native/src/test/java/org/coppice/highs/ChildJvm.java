package org.coppice.highs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Loading happens once in a JVM, and a clash kills it, so such tests start their own. */
final class ChildJvm {
  private final Path scratch;
  private final List<String> options = new ArrayList<>();
  private final Map<String, String> environment = new HashMap<>();
  private String classPath = System.getProperty("java.class.path");

  /** The folder is the child's working and temporary directory. */
  ChildJvm(Path scratch) {
    this.scratch = scratch;
  }

  ChildJvm property(String name, Object value) {
    options.add("-D" + name + "=" + value);
    return this;
  }

  ChildJvm variable(String name, Object value) {
    environment.put(name, value.toString());
    return this;
  }

  ChildJvm firstOnClassPath(Path entry) {
    classPath = entry + File.pathSeparator + classPath;
    return this;
  }

  Process start(Class<?> main, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-Djava.io.tmpdir=" + scratch));
    command.addAll(options);
    command.addAll(List.of("-cp", classPath, main.getName()));
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command).directory(scratch.toFile());
    builder.environment().putAll(environment);
    return builder.redirectErrorStream(true).start();
  }

  String run(Class<?> main, String... arguments) throws Exception {
    return outputOf(start(main, arguments));
  }

  static String outputOf(Process child) throws Exception {
    String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(child.waitFor()).as(output).isZero();
    return output.replaceAll("(?m)^(NOTE: )?Picked up .*\\R", "");
  }

  /** Writes one of the jar's libraries to a file. */
  static Path copyBundled(String name, Path target) throws IOException {
    try (InputStream in = Highs.class.getResourceAsStream(Platform.name() + "/" + name)) {
      Files.copy(in, target);
    }
    return target;
  }
}
