package org.coppice.io;

import com.google.common.base.Ascii;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import com.google.common.primitives.Ints;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.coppice.io.common.Place;
import org.coppice.io.common.Warnings;
import org.coppice.io.files.CsvFile;
import org.coppice.io.files.CsvFile.Row;
import org.coppice.io.files.Listing;
import org.coppice.io.files.NumberCells;
import org.coppice.io.files.Numbers;
import org.coppice.io.replay.ParameterNames;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.StochasticProgram;
import org.coppice.sampling.Step;

/**
 * Reads paths to simulate from CSV, one row for each path and stage. The columns are {@code path},
 * {@code stage}, the values under the names that a {@link Replay} knows, and the node's {@code
 * label} unless the nearest is meant.
 */
public final class PathReader {
  private static final List<String> PLACE_COLUMNS = List.of("path", "stage", "label");

  private final Replay replay;
  private final StochasticProgram program;
  private final List<Map<String, Node>> nodes;
  private final Warnings warnings = new Warnings();
  private final Map<String, Integer> places = new LinkedHashMap<>();
  private final Map<String, Integer> values = new LinkedHashMap<>();
  private final List<Row> rows;
  private final NumberCells numbers;

  private PathReader(Path file, Replay replay) {
    this.replay = replay;
    program = replay.program();
    nodes =
        program.stages().stream()
            .<Map<String, Node>>map(one -> Maps.uniqueIndex(program.nodes(one.index()), Node::name))
            .toList();
    CsvFile csv = CsvFile.readFrom(file, List.of("path", "stage"));
    if (csv.rows().size() < 2) {
      throw new InputException(file, "there is no path; the first line is the header");
    }
    rows = csv.rows().subList(1, csv.rows().size());
    rows.forEach(row -> row.checkFits(csv.rows().get(0)));
    readHeader(csv.rows().get(0));
    numbers =
        new NumberCells(
            csv.separator(),
            rows.stream().flatMap(row -> values.values().stream().map(row::cell)).toList());
  }

  /**
   * Returns the paths by name, in the file's order.
   *
   * @param warnings hears of columns that are ignored, and of transitions that the program lacks
   * @throws InputException if the file is unreadable or does not fit the program
   */
  public static Map<String, List<Step>> read(
      Path file, StochasticProgram program, Consumer<String> warnings) {
    return readFor(file, Replay.of(program), warnings);
  }

  /** Reads as {@link #read} does, with the names that a replay knows. */
  public static Map<String, List<Step>> readFor(
      Path file, Replay replay, Consumer<String> warnings) {
    PathReader reader = new PathReader(file, replay);
    Map<String, List<Step>> paths = new LinkedHashMap<>();
    try {
      Multimaps.index(reader.rows, row -> reader.place(row, "path"))
          .asMap()
          .forEach((name, rows) -> paths.put(name, reader.path(name, List.copyOf(rows))));
    } finally {
      reader.warnings.reportTo(warnings);
    }
    return paths;
  }

  private void readHeader(Row header) {
    Set<String> known = new LinkedHashSet<>(PLACE_COLUMNS);
    program.stages().forEach(stage -> known.addAll(replay.names(stage.index())));
    Map<String, Integer> others = new LinkedHashMap<>();
    for (int k = 0; k < header.cells().size(); k++) {
      String column =
          column(header.cell(k).isEmpty() ? "column " + (k + 1) : header.cell(k), known);
      Map<String, Integer> kind =
          PLACE_COLUMNS.contains(column) ? places : known.contains(column) ? values : others;
      if (kind.put(column, k) != null) {
        throw header.error("there are two columns '" + column + "'");
      }
    }
    if (!places.containsKey("path") || !places.containsKey("stage")) {
      throw header.error("the header must name the columns path and stage");
    }
    others.values().removeIf(k -> rows.stream().allMatch(row -> row.cell(k).isEmpty()));
    for (String column : others.keySet()) {
      // To ignore a misspelt parameter would be to simulate other paths than were meant.
      if (ParameterNames.isOne(column)) {
        throw header.error("unknown column '" + column + "'; use " + Listing.some(known));
      }
    }
    if (!others.isEmpty()) {
      warn(
          "ignored",
          header,
          "ignoring "
              + Listing.some(others.keySet())
              + "; the columns that count are "
              + Listing.some(known));
    }
  }

  /** Case matters in what follows a colon, and between names that differ in nothing else. */
  private static String column(String heading, Set<String> known) {
    int end = heading.contains(":") ? heading.indexOf(':') : heading.length();
    String lowered = Ascii.toLowerCase(heading.substring(0, end)) + heading.substring(end);
    if (PLACE_COLUMNS.contains(lowered) || ParameterNames.isOne(lowered)) {
      return lowered;
    }
    List<String> alike = known.stream().filter(heading::equalsIgnoreCase).toList();
    return alike.size() == 1 ? alike.get(0) : heading;
  }

  private String place(Row row, String column) {
    return row.cell(places.getOrDefault(column, -1));
  }

  private List<Step> path(String name, List<Row> own) {
    Row first = own.get(0);
    if (name.isEmpty()) {
      throw first.error("the path has no name");
    }
    boolean skipsRoot = stage(first) == 2 || (replay.startsEmpty() && !describesRoot(first));
    if (skipsRoot) {
      replay.next(Map.of());
    }
    int due = stage(first) == 2 ? 2 : 1;
    for (Row row : own) {
      if (replay.nextStage() == program.stages().size()) {
        throw row.error("path " + name + " has already reached the last stage");
      }
      if (stage(row) != due) {
        throw row.error("path " + name + " needs stage " + due + " next");
      }
      try {
        step(row);
      } catch (IllegalArgumentException e) {
        throw row.error(String.valueOf(e.getMessage()));
      }
      due++;
    }
    if (program.cycle().isEmpty() && replay.hasNext()) {
      throw own.get(own.size() - 1).error("path " + name + " lacks stage " + due);
    }
    return replay.finish();
  }

  /** People count from the first stage that they wrote, not from one that was put before it. */
  private boolean describesRoot(Row row) {
    String label = place(row, "label");
    return (label.isEmpty() || label.startsWith(program.root().name()) || label.startsWith("#"))
        && replay.names(0).containsAll(observed(row).keySet());
  }

  private double stage(Row row) {
    String text = place(row, "stage");
    double stage = numbers.value(text);
    if (Double.isNaN(stage)) {
      throw row.error("stage is '" + text + "', which is not a number");
    }
    return stage;
  }

  private void step(Row row) {
    String label = place(row, "label");
    Map<String, Double> observed = observed(row);
    if (label.isEmpty() || !replay.hasNext()) {
      replay.next(observed);
      return;
    }
    Map<String, Node> byName = nodes.get(replay.nextStage());
    int mark = byName.containsKey(label) ? -1 : label.lastIndexOf('#');
    String name = mark < 0 ? label : label.substring(0, mark);
    List<Node> successors = replay.successors();
    Node node = name.isEmpty() && successors.size() == 1 ? successors.get(0) : byName.get(name);
    if (node == null) {
      throw row.error(
          "the label is '" + name + "', and must be one of " + Listing.some(byName.keySet()));
    }
    if (!replay.leadsTo(node)) {
      warn(
          "unseen",
          row,
          "the program has no transition to " + node + " from the node before; it is followed");
    }
    replay.nextAt(node, mark < 0 ? Outcome.none() : outcome(node, label.substring(mark)), observed);
  }

  /** Returns a numbered outcome, with a value for all that the node draws. */
  private Outcome outcome(Node node, String suffix) {
    Integer number = Ints.tryParse(suffix.substring(1));
    if (number == null
        || number < 1
        || number > node.outcomeCount()
        || Double.isInfinite(node.outcomeCount())) {
      throw new IllegalArgumentException("node " + node + " has no outcome " + suffix);
    }
    Outcome.Builder base = Outcome.builder();
    for (Distribution distribution : node.distributions()) {
      for (Parameter parameter : distribution.parameters()) {
        base.set(parameter, program.stage(node.stage()).baseValue(parameter));
      }
    }
    return base.build().and(node.outcome(number - 1));
  }

  private Map<String, Double> observed(Row row) {
    Map<String, Double> observed = new LinkedHashMap<>();
    values.forEach(
        (column, k) -> {
          if (!row.cell(k).isEmpty()) {
            observed.put(column, number(row, column, row.cell(k)));
          }
        });
    return observed;
  }

  private double number(Row row, String column, String cell) {
    double value = numbers.value(cell);
    if (Double.isNaN(value)) {
      throw row.error(column + " is '" + cell + "', which is not a number");
    }
    String doubt = numbers.doubt(cell).orElse(null);
    if (doubt != null && numbers.isMixed()) {
      throw row.error(column + ": " + doubt + "; use one decimal mark throughout");
    } else if (doubt != null) {
      warn("doubt", row, column + ": " + doubt + "; it is read as " + Numbers.format(value));
    }
    return value;
  }

  private void warn(String kind, Row row, String text) {
    warnings.add(kind, new Place(row.file(), row.line()), text);
  }
}
