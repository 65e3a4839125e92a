package org.coppice.benchmarks.harness;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.coppice.io.files.TextFiles;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** Reads a {@link Suite} from TOML. */
final class SuiteReader {
  private static final double DEFAULT_TIME_LIMIT = 200;

  private final Path file;
  private final Path shared;

  /** Prepares to read a file, in which {@code {shared}} stands for the given folder. */
  SuiteReader(Path file, Path shared) {
    this.file = file;
    this.shared = shared.toAbsolutePath().normalize();
  }

  Suite read() {
    TomlParseResult top = Toml.parse(TextFiles.read(file));
    if (top.hasErrors()) {
      var error = top.errors().get(0);
      throw fault(error.position().line(), String.valueOf(error.getMessage()));
    }
    allowOnly(top, "time_limit", "configurations", "instances");
    List<Configuration> configurations =
        top.contains("configurations")
            ? entries(top, "configurations").stream().map(this::configuration).toList()
            : Configuration.DEFAULTS;
    List<String> names = configurations.stream().map(Configuration::name).toList();
    return new Suite(
        String.valueOf(file.getFileName()).replaceFirst("\\.toml$", ""),
        requireNonNull(file.toAbsolutePath().getParent()),
        positive(top, "time_limit", DEFAULT_TIME_LIMIT),
        configurations,
        entries(top, "instances").stream().map(entry -> instance(entry, names)).toList());
  }

  private Configuration configuration(TomlTable entry) {
    allowOnly(entry, "name", "flags", "baseline");
    return new Configuration(
        value(entry, "name", String.class, ""),
        words(entry, "flags"),
        value(entry, "baseline", Boolean.class, false));
  }

  private Instance instance(TomlTable entry, List<String> configurations) {
    allowOnly(entry, "name", "arguments", "family", "target", "optimum", "skip");
    List<String> arguments = words(entry, "arguments");
    if (arguments.isEmpty()) {
      throw fault(entry, "name", "an instance needs arguments");
    }
    List<String> skipped = words(entry, "skip");
    if (!configurations.containsAll(skipped)) {
      throw fault(entry, "skip", "skip may only name " + String.join(", ", configurations));
    }
    return new Instance(
        value(entry, "name", String.class, ""),
        arguments,
        value(entry, "family", String.class, ""),
        positive(entry, "target", Double.NaN),
        value(entry, "optimum", Number.class, Double.NaN).doubleValue(),
        skipped);
  }

  private List<TomlTable> entries(TomlTable top, String key) {
    if (!(top.get(key) instanceof TomlArray array) || array.isEmpty()) {
      throw fault(top, key, key + " must be a list of tables");
    }
    Map<String, TomlTable> byName = new LinkedHashMap<>();
    for (int k = 0; k < array.size(); k++) {
      if (!(array.get(k) instanceof TomlTable entry) || !entry.isString("name")) {
        throw fault(array.inputPositionOf(k).line(), "each of the " + key + " needs a name");
      }
      if (byName.put(value(entry, "name", String.class, ""), entry) != null) {
        throw fault(entry, "name", "the name " + entry.getString("name") + " is used twice");
      }
    }
    return List.copyOf(byName.values());
  }

  /** Reads a string that is split at blanks, or a list of strings that are not. */
  private List<String> words(TomlTable table, String key) {
    List<?> words =
        table.get(key) instanceof TomlArray array
            ? array.toList()
            : Splitter.onPattern("\\s")
                .omitEmptyStrings()
                .splitToList(value(table, key, String.class, ""));
    return words.stream().map(w -> w.toString().replace("{shared}", shared.toString())).toList();
  }

  private double positive(TomlTable table, String key, double otherwise) {
    double number = value(table, key, Number.class, otherwise).doubleValue();
    if (table.contains(key) && !(number > 0 && Double.isFinite(number))) {
      throw fault(table, key, key + " must be a positive number");
    }
    return number;
  }

  private <T> T value(TomlTable table, String key, Class<T> type, T otherwise) {
    Object value = table.get(key);
    if (value != null && !type.isInstance(value)) {
      throw fault(table, key, key + " must be a " + type.getSimpleName().toLowerCase(Locale.ROOT));
    }
    return value == null ? otherwise : type.cast(value);
  }

  private void allowOnly(TomlTable table, String... keys) {
    for (String key : table.keySet()) {
      if (!List.of(keys).contains(key)) {
        throw fault(table, key, "unknown key " + key + "; expected " + String.join(", ", keys));
      }
    }
  }

  private IllegalArgumentException fault(TomlTable table, String key, String cause) {
    var position = table.inputPositionOf(List.of(key));
    return fault(position == null ? 1 : position.line(), cause);
  }

  private IllegalArgumentException fault(int line, String cause) {
    return new IllegalArgumentException(file + ":" + line + ": " + cause);
  }
}
