package org.coppice.io;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.coppice.internal.Cycles;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.sampling.Step;

/**
 * Reads paths to simulate from CSV, one row for each path and stage. The columns are {@code path},
 * {@code stage}, the node's {@code label} where there is a choice, and random parameters.
 */
public final class PathReader {
  private static final List<String> PLACE_COLUMNS = List.of("path", "stage", "label");
  private static final Pattern PARAMETER =
      Pattern.compile("(?s)(rhs|range|cost|lower|upper|coefficient):.*|constant");

  private final Set<String> ignored = new LinkedHashSet<>();
  private final Path file;
  private final StochasticProgram program;
  private final List<Map<String, Parameter>> parameters = new ArrayList<>();
  private final List<Map<String, Node>> nodes = new ArrayList<>();
  private final Map<String, List<Step>> paths = new LinkedHashMap<>();

  private PathReader(Path file, StochasticProgram program) {
    this.file = file;
    this.program = program;
    for (Stage stage : program.stages()) {
      Map<String, Parameter> byColumn = new LinkedHashMap<>();
      stage.randomParameters().forEach(parameter -> byColumn.put(column(parameter), parameter));
      parameters.add(byColumn);
      nodes.add(Maps.uniqueIndex(program.nodes(stage.index()), Node::name));
    }
  }

  /**
   * Returns the paths by name, in the file's order.
   *
   * @param warnings hears of columns that are ignored
   * @throws InputException if the file is unreadable or does not fit the program
   */
  public static Map<String, List<Step>> read(
      Path file, StochasticProgram program, Consumer<String> warnings) {
    PathReader reader = new PathReader(file, program);
    List<CsvRow> rows = CsvRow.readAll(file, List.of("path", "stage"));
    if (rows.isEmpty()) {
      throw new InputException(file, "there is no path; the first line is the header");
    }
    reader.checkColumns(rows, warnings);
    Map<String, CsvRow> lastRows = new LinkedHashMap<>();
    for (CsvRow row : rows) {
      reader.add(row);
      lastRows.put(row.text("path"), row);
    }
    lastRows.values().forEach(reader::checkComplete);
    return reader.paths;
  }

  private static String column(Parameter parameter) {
    return switch (parameter.kind()) {
      case RHS -> "rhs:" + parameter.constraint();
      case RANGE -> "range:" + parameter.constraint();
      case COST -> "cost:" + parameter.variable();
      case LOWER_BOUND -> "lower:" + parameter.variable();
      case UPPER_BOUND -> "upper:" + parameter.variable();
      case COEFFICIENT -> "coefficient:" + parameter.constraint() + ":" + parameter.variable();
      case CONSTANT -> "constant";
    };
  }

  private void checkColumns(List<CsvRow> rows, Consumer<String> warnings) {
    Set<String> columns = rows.get(0).columns();
    int header = rows.get(0).headerLine();
    if (!columns.contains("path") || !columns.contains("stage")) {
      throw new InputException(file, header, "the header must name the columns path and stage");
    }
    Set<String> known = new LinkedHashSet<>(PLACE_COLUMNS);
    parameters.forEach(stage -> known.addAll(stage.keySet()));
    for (String column : columns) {
      if (known.contains(column) || rows.stream().allMatch(row -> row.text(column).isEmpty())) {
        continue;
      }
      // To ignore a misspelt parameter would be to simulate other paths than were meant.
      if (PARAMETER.matcher(column).matches()) {
        throw new InputException(
            file, header, "unknown column '" + column + "'; use " + some(known));
      }
      ignored.add(column);
    }
    if (!ignored.isEmpty()) {
      warnings.accept(
          file
              + ":"
              + header
              + ": ignoring "
              + some(ignored)
              + "; the columns that count are "
              + some(known));
    }
  }

  private void add(CsvRow row) {
    if (row.text("path").isEmpty()) {
      throw row.error("the path has no name");
    }
    List<Step> steps = paths.computeIfAbsent(row.text("path"), name -> new ArrayList<>());
    double stage = row.number("stage");
    if (steps.isEmpty() && stage == 2) {
      steps.add(Step.of(program.root(), program.root().outcome(0)));
    }
    int t = Cycles.stageAt(program, steps.size());
    if (t == program.stages().size()) {
      throw row.error("path " + row.text("path") + " has already reached the last stage");
    }
    if (stage != steps.size() + 1) {
      throw row.error("path " + row.text("path") + " needs stage " + (steps.size() + 1) + " next");
    }
    String label = row.text("label");
    int mark = nodes.get(t).containsKey(label) ? -1 : label.lastIndexOf('#');
    Node node = node(row, t, mark < 0 ? label : label.substring(0, mark), steps);
    Outcome drawn = Outcome.none();
    if (mark >= 0) {
      Integer number = Ints.tryParse(label.substring(mark + 1));
      if (number == null
          || number < 1
          || number > node.outcomeCount()
          || Double.isInfinite(node.outcomeCount())) {
        throw row.error("node " + node + " has no outcome " + label.substring(mark));
      }
      drawn = node.outcome(number - 1);
    }
    drawn = drawn.and(stated(row, t));
    if (mark < 0 && node.outcomeCount() == 1) {
      drawn = node.outcome(0).and(drawn);
    } else if (mark < 0) {
      checkAllStated(row, node, drawn);
    }
    steps.add(Step.of(node, drawn));
  }

  private Node node(CsvRow row, int stage, String name, List<Step> before) {
    List<Node> choices =
        stage == 0
            ? List.of(program.root())
            : Lists.transform(
                before.get(before.size() - 1).node(program).transitions(), Transition::target);
    Node node = name.isEmpty() && choices.size() == 1 ? choices.get(0) : nodes.get(stage).get(name);
    if (node == null || !choices.contains(node)) {
      throw row.error(
          choices.isEmpty()
              ? "the path has ended in stage " + stage
              : "the label is '" + name + "', and must be one of " + some(choices));
    }
    return node;
  }

  private Outcome stated(CsvRow row, int stage) {
    Outcome.Builder values = Outcome.builder();
    for (String column : row.columns()) {
      if (PLACE_COLUMNS.contains(column)
          || ignored.contains(column)
          || row.text(column).isEmpty()) {
        continue;
      }
      Parameter parameter = parameters.get(stage).get(column);
      if (parameter == null) {
        throw row.error(column + " is not random in stage " + (stage + 1) + "; leave it empty");
      }
      try {
        values.set(parameter, row.number(column));
      } catch (IllegalArgumentException e) {
        throw row.error(String.valueOf(e.getMessage()));
      }
    }
    return values.build();
  }

  private static void checkAllStated(CsvRow row, Node node, Outcome drawn) {
    for (Distribution distribution : node.distributions()) {
      for (Parameter parameter : distribution.parameters()) {
        if (!drawn.sets(parameter)) {
          throw row.error("there is no value for " + column(parameter));
        }
      }
    }
  }

  private void checkComplete(CsvRow last) {
    List<Step> steps = requireNonNull(paths.get(last.text("path")));
    if (program.cycle().isEmpty()
        && !steps.get(steps.size() - 1).node(program).transitions().isEmpty()) {
      throw last.error("path " + last.text("path") + " lacks stage " + (steps.size() + 1));
    }
  }

  private static String some(Collection<?> items) {
    String first = items.stream().limit(12).map(String::valueOf).collect(Collectors.joining(", "));
    return items.size() > 12 ? first + ", ..." : first;
  }
}
