package org.coppice.benchmarks.harness;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;

/** The results as tables. */
final class Tables {
  private static final Table.Figure NONE = new Table.Figure("-");

  private Tables() {}

  /** Returns the tables that sum up a list, which depend on its measures. */
  static List<Table> summaries(Results results) {
    List<Table> tables = new ArrayList<>();
    Spreads spreads = new Spreads(results);
    boolean spread = spreads.vary() || !results.suite.measuredBy(Measure.BEST_BOUND).isEmpty();
    if (!results.suite.races().instances().isEmpty()
        && !(spread && results.suite.baselines().isEmpty())) {
      tables.add(ratios(results));
    }
    if (spread) {
      tables.add(spreads.table());
    }
    Stream.of(Findings.policies(results), Findings.gaps(results), Findings.growth(results))
        .filter(table -> !table.rows().isEmpty())
        .forEach(tables::add);
    return tables;
  }

  /** Returns each contender's time and ratio to the baseline, and their geometric means. */
  static Table ratios(Results results) {
    Suite suite = results.suite.races();
    boolean targets = suite.instances().stream().anyMatch(i -> !Double.isNaN(i.target()));
    List<String> header = new ArrayList<>(List.of("Instance", "Baseline", "Baseline, s"));
    List<Object> means = new ArrayList<>(List.of("Geometric mean", "", ""));
    boolean goals = suite.instances().stream().anyMatch(i -> !Double.isNaN(results.goal(i)));
    if (goals) {
      header.add(1, "Bound to reach");
      means.add("");
    }
    for (Configuration contender : suite.contenders()) {
      header.addAll(List.of(contender.name() + ", s", "Ratio"));
      means.addAll(List.of("", mean(results, contender)));
      if (targets) {
        header.add("Target");
        means.add("");
      }
    }
    Table table = new Table(header.toArray(String[]::new));
    for (Instance instance : suite.instances()) {
      Optional<Run> baseline = results.baseline(instance);
      List<Object> row = new ArrayList<>();
      row.add(instance.name());
      if (goals) {
        row.add(new Table.Figure(Text.number(results.goal(instance), 7)));
      }
      row.add(baseline.filter(Run::solved).map(run -> run.configuration().name()).orElse("-"));
      row.add(baseline.map(Tables::time).orElse(NONE));
      for (Configuration contender : suite.contenders()) {
        Optional<Results.Ratio> ratio = results.ratio(instance, contender);
        row.add(results.median(instance, contender).map(Tables::time).orElse(NONE));
        row.add(ratio.map(r -> new Table.Figure(text(r))).orElse(NONE));
        if (targets) {
          row.add(verdict(instance.target(), ratio));
        }
      }
      table.row(row.toArray());
    }
    return table.row(means.toArray());
  }

  /** Returns the median run of each instance and configuration. */
  static Table runs(Results results) {
    String[] header = {
      "Instance",
      "Scenarios",
      "Configuration",
      "Status",
      "Value",
      "Node solves",
      "Time, s",
      "Process, s",
      "Peak MiB"
    };
    int columns = header.length - (results.suite.startsProcesses() ? 0 : 2);
    Table table = new Table(Arrays.copyOf(header, columns));
    for (Instance instance : results.suite.instances()) {
      for (Run run : results.medians(instance)) {
        Object[] cells = {
          instance.name(),
          count(run.number("scenarios")),
          run.configuration().name(),
          run.status(),
          value(run),
          count(Cost.NODE_SOLVES.of(run)),
          List.of("converged", "iteration_limit").contains(run.status())
              ? new Table.Figure(Text.number(run.time(), 3))
              : time(run),
          new Table.Figure(Text.number(run.wallSeconds(), 3)),
          count(run.peakMebibytes())
        };
        table.row(Arrays.copyOf(cells, columns));
      }
    }
    return table;
  }

  static String markdown(Table table) {
    List<String> rule =
        IntStream.range(0, table.header().size())
            .mapToObj(column -> table.alignsRight(column) ? "--:" : "---")
            .toList();
    return Stream.concat(Stream.of(table.header(), rule), table.rows().stream())
        .map(
            row ->
                row.stream().map(Tables::escape).collect(Collectors.joining(" | ", "| ", " |\n")))
        .collect(Collectors.joining());
  }

  private static String escape(String cell) {
    return Text.printable(cell).replace('\n', ' ').replaceAll("[\\\\|<\\[*`]", "\\\\$0");
  }

  private static String mean(Results results, Configuration contender) {
    List<Instance> all = results.suite.races().instances();
    List<Results.Ratio> ratios =
        all.stream().flatMap(instance -> results.ratio(instance, contender).stream()).toList();
    double logarithm =
        ratios.stream().mapToDouble(ratio -> Math.log(ratio.value())).average().orElse(Double.NaN);
    boolean lowerBound = ratios.stream().anyMatch(Results.Ratio::lowerBound);
    return text(new Results.Ratio(Math.exp(logarithm), lowerBound))
        + (ratios.size() < all.size() ? " (" + ratios.size() + " of " + all.size() + ")" : "");
  }

  private static String verdict(double target, Optional<Results.Ratio> ratio) {
    if (Double.isNaN(target)) {
      return "-";
    }
    String verdict =
        ratio
            .map(r -> r.value() >= target ? "met" : r.lowerBound() ? "not shown" : "missed")
            .orElse("not shown");
    return Text.number(target) + ", " + verdict;
  }

  private static String text(Results.Ratio ratio) {
    return (ratio.lowerBound() ? "> " : "") + Text.number(ratio.value(), 3);
  }

  private static Table.Figure time(Run run) {
    String seconds = Text.number(run.time(), 3);
    return new Table.Figure(
        run.solved() ? seconds : run.ranOutOfTime() ? "> " + seconds : run.status());
  }

  private static Table.Figure value(Run run) {
    double lower = run.number("lower_bound");
    double upper = run.number("upper_bound");
    if (Double.isNaN(lower) != Double.isNaN(upper) && !run.hasVerdict()) {
      return new Table.Figure(
          Double.isNaN(upper) ? "at least " + Text.number(lower) : "at most " + Text.number(upper));
    }
    return new Table.Figure(
        run.hasVerdict() || Text.number(lower).equals(Text.number(upper))
            ? Text.number(run.number("objective"))
            : Text.number(lower) + " to " + Text.number(upper));
  }

  static Table.Figure count(double value) {
    return Double.isNaN(value) ? NONE : new Table.Figure(Text.count(value));
  }
}
