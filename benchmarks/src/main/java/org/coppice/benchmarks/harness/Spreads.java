package org.coppice.benchmarks.harness;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.io.files.CsvWriter;

/** How the runs of each instance and configuration vary, over seeds and repeats. */
final class Spreads {
  /** The runs of one instance under one configuration. */
  private record Cell(List<Run> runs, boolean raced) {
    long reached() {
      return runs.stream().filter(this::counts).count();
    }

    Spread bound() {
      return Spread.ofBounds(
          runs.stream().mapToDouble(Run::bound), runs.get(0).trace().maximizes());
    }

    Spread cost(Cost cost) {
      return Spread.of(
          runs.stream().mapToDouble(run -> counts(run) ? cost.of(run) : Double.POSITIVE_INFINITY));
    }

    private boolean counts(Run run) {
      return raced ? run.solved() : !run.failed();
    }
  }

  private final Results results;
  private final List<Cell> cells = new ArrayList<>();

  Spreads(Results results) {
    this.results = results;
    for (Instance instance : results.suite.instances()) {
      for (Configuration configuration : results.suite.configurations()) {
        List<Run> runs = results.of(instance, configuration);
        if (!runs.isEmpty()) {
          cells.add(new Cell(runs, results.suite.measure(instance).isRace()));
        }
      }
    }
  }

  /** Returns whether anything has run more than once. */
  boolean vary() {
    return cells.stream().anyMatch(cell -> cell.runs.size() > 1);
  }

  /** Returns each median, with the least and the most. */
  Table table() {
    Table table =
        new Table(
            Stream.concat(
                    Stream.of("Instance", "Configuration", "Final bound", "Reached"),
                    Stream.of(Cost.values()).map(cost -> cost.label))
                .toArray(String[]::new));
    for (Cell cell : cells) {
      List<Object> row = names(cell);
      row.add(new Table.Figure(cell.bound().text(bound -> Text.number(bound, 6))));
      row.add(new Table.Figure(cell.reached() + " of " + cell.runs.size()));
      for (Cost cost : Cost.values()) {
        row.add(new Table.Figure(cell.cost(cost).text(Spreads::amount)));
      }
      table.row(row.toArray());
    }
    return table;
  }

  void writeCsv(CsvWriter csv) throws IOException {
    List<String> header =
        new ArrayList<>(List.of("instance", "configuration", "goal", "runs", "reached"));
    Stream.concat(Stream.of("bound"), Stream.of(Cost.values()).map(cost -> cost.key))
        .forEach(figure -> Spread.NAMES.forEach(name -> header.add(figure + "_" + name)));
    csv.row(header);
    for (Cell cell : cells) {
      List<Object> row = names(cell);
      row.addAll(
          List.of(results.goal(cell.runs.get(0).instance()), cell.runs.size(), cell.reached()));
      row.addAll(cell.bound().all());
      Stream.of(Cost.values()).forEach(cost -> row.addAll(cell.cost(cost).all()));
      csv.row(row);
    }
  }

  private static List<Object> names(Cell cell) {
    Run first = cell.runs.get(0);
    return new ArrayList<>(List.of(first.instance().name(), first.configuration().name()));
  }

  private static String amount(double cost) {
    return Double.isInfinite(cost) ? "never" : Text.number(cost, 3);
  }
}
