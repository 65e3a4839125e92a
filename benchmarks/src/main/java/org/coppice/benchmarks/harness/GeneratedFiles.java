package org.coppice.benchmarks.harness;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.coppice.benchmarks.models.Cascade;
import org.coppice.benchmarks.models.Dispatch;
import org.coppice.cli.command.Console;
import org.coppice.io.SofWriter;
import org.coppice.model.StochasticProgram;

/** Writes the files that lists name in {@code {generated}}. A file's name says what it holds. */
final class GeneratedFiles {
  private static final Pattern NAME =
      Pattern.compile("(cascade|dispatch)-([1-9]\\d{0,5})\\.sof\\.json(\\.gz)?");
  private static final long SEED = 1;

  private GeneratedFiles() {}

  static void write(Path folder, List<Suite> suites, Console console) throws IOException {
    String prefix = folder + "/";
    List<String> names =
        suites.stream()
            .flatMap(suite -> suite.instances().stream())
            .flatMap(instance -> instance.arguments().stream())
            .filter(argument -> argument.startsWith(prefix))
            .map(argument -> argument.substring(prefix.length()))
            .distinct()
            .toList();
    for (String name : names) {
      StochasticProgram program = program(name);
      Files.createDirectories(folder);
      SofWriter.write(program, folder.resolve(name), console::warn);
      console.progress("wrote " + folder.resolve(name));
    }
  }

  private static StochasticProgram program(String name) {
    Matcher parts = NAME.matcher(name);
    checkArgument(
        parts.matches(),
        "cannot generate %s; expected cascade-RESERVOIRS.sof.json or dispatch-HOURS.sof.json",
        name);
    int size = Integer.parseInt(parts.group(2));
    return parts.group(1).equals("cascade")
        ? Cascade.program(size, SEED)
        : Dispatch.program(size, SEED);
  }
}
