package org.coppice.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.coppice.cli.command.Console;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Lists the flags and JSON keys of the command line that is on the class path. At a release, run it
 * from the repository's root with the new folder in {@code test-data/released} as its argument.
 */
final class ReleasedInterface {
  private ReleasedInterface() {}

  /** Writes {@code flags.txt}, and {@code keys.txt} for the runs in {@code runs.txt}. */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    Files.write(folder.resolve("flags.txt"), flags());
    List<String> keys = new ArrayList<>();
    for (String run : Files.readAllLines(folder.resolve("runs.txt"))) {
      keys.add(String.join(" ", keys(run, Path.of("test-data"))));
    }
    Files.write(folder.resolve("keys.txt"), keys);
  }

  /** Returns each command, each of its flags, and each keyword that a flag takes. */
  static SortedSet<String> flags() {
    SortedSet<String> flags = new TreeSet<>();
    Main.fullParser()
        .getSubcommands()
        .forEach(
            (command, parser) -> {
              flags.add(command);
              for (OptionSpec option : parser.getCommandSpec().options()) {
                for (String name : option.names()) {
                  String flag = command + " " + name;
                  flags.add(option.arity().min() > 0 ? flag + " VALUE" : flag);
                  if (option.completionCandidates() != null) {
                    option.completionCandidates().forEach(word -> flags.add(flag + " " + word));
                  }
                }
              }
            });
    return flags;
  }

  /** Returns the path to each value that a run prints. */
  static SortedSet<String> keys(String run, Path testData) throws IOException {
    String[] args = (run + " --json").split(" ", -1);
    for (int k = 0; k < args.length; k++) {
      args[k] = args[k].replace("test-data", testData.toString());
    }
    StringWriter out = new StringWriter();
    Main.run(new Console(new PrintWriter(out), new PrintWriter(new StringWriter())), args);
    SortedSet<String> keys = new TreeSet<>();
    collect("", new ObjectMapper().readTree(out.toString()), keys);
    return keys;
  }

  private static void collect(String path, JsonNode value, SortedSet<String> keys) {
    if (!path.isEmpty()) {
      keys.add(path);
    }
    if (value.isObject()) {
      value
          .properties()
          .forEach(
              field ->
                  collect(path + "/" + field.getKey().replace(' ', '_'), field.getValue(), keys));
    } else if (value.isArray()) {
      value.forEach(item -> collect(path + "[]", item, keys));
    }
  }
}
