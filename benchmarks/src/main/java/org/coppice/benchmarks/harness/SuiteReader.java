package org.coppice.benchmarks.harness;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.coppice.cli.report.Text;
import org.coppice.io.files.TextFiles;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** Reads a {@link Suite} from TOML. */
final class SuiteReader {
  private final Path file;
  private final Path shared;
  private final Path generated;
  private final Contestant coppice;

  /**
   * Prepares to read a file, in which {@code {shared}} and {@code {generated}} stand for folders.
   *
   * @param coppice the solver of a configuration that names none
   */
  SuiteReader(Path file, Path shared, Path generated, Contestant coppice) {
    this.file = file;
    this.shared = shared.toAbsolutePath().normalize();
    this.generated = generated;
    this.coppice = coppice;
  }

  Suite read() {
    TomlParseResult top = Toml.parse(TextFiles.read(file));
    if (top.hasErrors()) {
      var error = top.errors().get(0);
      throw fault(error.position().line(), String.valueOf(error.getMessage()));
    }
    allowOnly(top, "time_limit", "measure", "within", "seeds", "configurations", "instances");
    List<Configuration> configurations =
        top.contains("configurations")
            ? entries(top, "configurations").stream().map(this::configuration).toList()
            : Configuration.defaults(coppice);
    Protocol common = protocol(top, Protocol.DEFAULT);
    return new Suite(
        String.valueOf(file.getFileName()).replaceFirst("\\.toml$", ""),
        requireNonNull(file.toAbsolutePath().getParent()),
        configurations,
        entries(top, "instances").stream()
            .map(entry -> instance(entry, configurations, common))
            .toList(),
        seeds(top));
  }

  private List<Long> seeds(TomlTable top) {
    List<?> seeds = top.get("seeds") instanceof TomlArray array ? array.toList() : List.of();
    List<Long> whole =
        seeds.stream().filter(Long.class::isInstance).map(Long.class::cast).distinct().toList();
    if (top.contains("seeds") && (whole.isEmpty() || whole.size() < seeds.size())) {
      throw fault(top, "seeds", "seeds must be a list of different whole numbers");
    }
    return whole;
  }

  private Protocol protocol(TomlTable table, Protocol otherwise) {
    String measure = value(table, "measure", String.class, Text.keyword(otherwise.measure()));
    String paths = expand(value(table, "paths", String.class, ""));
    if (paths.isEmpty() && table.contains("training_share")) {
      throw fault(table, "training_share", "training_share needs paths");
    }
    return new Protocol(
        positive(table, "time_limit", otherwise.timeLimit()),
        Measure.named(measure)
            .orElseThrow(() -> fault(table, "measure", "measure is " + Measure.WORDS)),
        positive(table, "within", otherwise.within()),
        paths.isEmpty() ? otherwise.paths() : Optional.of(paths),
        positive(table, "training_share", otherwise.trainingShare()));
  }

  private Configuration configuration(TomlTable entry) {
    allowOnly(entry, "name", "solver", "launcher", "flags", "baseline", "optional");
    return new Configuration(
        value(entry, "name", String.class, ""),
        solver(entry),
        words(entry, "flags"),
        value(entry, "baseline", Boolean.class, false),
        value(entry, "optional", Boolean.class, false));
  }

  private Contestant solver(TomlTable entry) {
    String name = value(entry, "solver", String.class, "coppice");
    String launcher = value(entry, "launcher", String.class, "");
    if (!launcher.isEmpty() && !name.equals("coppice")) {
      throw fault(entry, "launcher", "only Coppice has a launcher");
    }
    return switch (name) {
      case "coppice" ->
          launcher.isEmpty() ? coppice : new Contestant.Coppice(file.resolveSibling(launcher));
      case "textbook-sddp" -> Contestant.Peer.TEXTBOOK_SDDP;
      case "stopt" -> Contestant.Peer.STOPT;
      case "clp" -> Contestant.Peer.CLP;
      case "scip-benders" ->
          new Contestant.Scip(Harness.ROOT.resolve("benchmarks/scip/scip-benders"));
      default ->
          throw fault(
              entry, "solver", "solver is coppice, textbook-sddp, stopt, clp or scip-benders");
    };
  }

  private Instance instance(TomlTable entry, List<Configuration> all, Protocol common) {
    allowOnly(
        entry,
        "name",
        "arguments",
        "family",
        "target",
        "optimum",
        "bound",
        "future_bound",
        "skip",
        "time_limit",
        "measure",
        "within",
        "paths",
        "training_share");
    List<String> configurations = all.stream().map(Configuration::name).toList();
    List<String> arguments = words(entry, "arguments");
    if (arguments.isEmpty()) {
      throw fault(entry, "name", "an instance needs arguments");
    }
    List<String> skipped = words(entry, "skip");
    if (!configurations.containsAll(skipped)) {
      throw fault(entry, "skip", "skip may only name " + String.join(", ", configurations));
    }
    if (!entry.contains("future_bound")
        && all.stream()
            .anyMatch(
                c ->
                    c.solver() instanceof Contestant.Peer peer
                        && peer.isSddp()
                        && !skipped.contains(c.name()))) {
      throw fault(entry, "name", "textbook SDDP and StOpt need the instance's future_bound");
    }
    double[] optimum = optimum(entry);
    return new Instance(
        value(entry, "name", String.class, ""),
        arguments,
        value(entry, "family", String.class, ""),
        positive(entry, "target", Double.NaN),
        optimum[0],
        optimum[1],
        value(entry, "bound", Number.class, Double.NaN).doubleValue(),
        value(entry, "future_bound", Number.class, Double.NaN).doubleValue(),
        skipped,
        protocol(entry, common));
  }

  /** Reads a value, or the two ends of a range that holds it. */
  private double[] optimum(TomlTable entry) {
    if (!(entry.get("optimum") instanceof TomlArray ends)) {
      double value = value(entry, "optimum", Number.class, Double.NaN).doubleValue();
      return new double[] {value, value};
    }
    if (ends.size() == 2
        && ends.get(0) instanceof Number low
        && ends.get(1) instanceof Number high
        && low.doubleValue() <= high.doubleValue()) {
      return new double[] {low.doubleValue(), high.doubleValue()};
    }
    throw fault(entry, "optimum", "optimum must be a number, or [lowest, highest]");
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
    return words.stream().map(w -> expand(w.toString())).toList();
  }

  private String expand(String word) {
    return word.replace("{shared}", shared.toString()).replace("{generated}", generated.toString());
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
