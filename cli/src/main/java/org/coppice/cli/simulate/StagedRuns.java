package org.coppice.cli.simulate;

import com.google.common.base.Ascii;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.coppice.analysis.Simulation;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.output.Intervals;
import org.coppice.cli.report.Chart;
import org.coppice.cli.report.FanChart;
import org.coppice.cli.report.LineChart;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.cli.simulate.Recording.Observed;
import org.coppice.io.files.CsvWriter;
import org.coppice.model.Node;
import org.coppice.model.StochasticProgram;
import org.coppice.solver.ConfidenceInterval;
import org.jspecify.annotations.Nullable;

/**
 * A policy's runs through the program's own stages.
 *
 * @param names the names of given paths; empty if they were drawn, and so have an interval
 */
record StagedRuns(
    StochasticProgram program, Simulation simulation, Recording recorded, List<String> names)
    implements Runs {
  private static final int MOST_FANS = 24;
  private static final int DIGITS = 6;
  private static final int[] PERCENTILES = {5, 25, 50, 75, 95};

  @Override
  public Table table() {
    Table table =
        new Table()
            .row("Paths", simulation.pathCount())
            .row("Mean objective", interval().<Object>map(Intervals::mean).orElse(mean()));
    interval().ifPresent(interval -> Intervals.addRow(table, interval));
    percentiles()
        .forEach(
            (level, value) ->
                table.row(level + "% quantile", new Table.Figure(Text.number(value, DIGITS))));
    return table;
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    SortedMap<Integer, String> failures = simulation.failures();
    if (!failures.isEmpty()) {
      int first = failures.firstKey();
      notes.add(
          "The policy fails on "
              + failures.size()
              + " of the paths. On path "
              + name(first)
              + ", "
              + failures.get(first)
              + ".");
    }
    simulation
        .stoppedBy()
        .ifPresent(status -> notes.add("Not all paths were run: " + Text.name(status) + "."));
    if (program.cycle().isPresent()) {
      notes.add("Costs are discounted, and end after " + steps() + " steps.");
    }
    if (!names.isEmpty() && mayStopEarly()) {
      notes.add("Given paths count in full, though the program has a chance of stopping early.");
    }
    if (!program.isRiskNeutral()) {
      notes.add("These are plain path totals, not values of the risk measure.");
    }
    return notes;
  }

  @Override
  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("paths", simulation.pathCount());
    program.cycle().ifPresent(cycle -> json.put("steps", steps()));
    json.put("mean", mean());
    interval().ifPresent(interval -> json.putAll(Intervals.json(interval)));
    json.put("quantiles", percentiles());
    json.put("failed_paths", simulation.failures().keySet().stream().map(this::name).toList());
    return json;
  }

  @Override
  public void writeCsv(CsvWriter csv) throws IOException {
    csv.row("path", "stage", "label", "kind", "name", "value");
    ListMultimap<Integer, Observed> values =
        Multimaps.index(recorded.values(simulation, Rounds.of(program)), Observed::stage);
    ListMultimap<Integer, Observed> duals =
        Multimaps.index(recorded.duals(simulation, Rounds.of(program)), Observed::stage);
    List<double[]> costs = Rounds.of(program).costs(simulation);
    double[] totals = simulation.costs();
    for (int path = 0; path < totals.length; path++) {
      String name = name(path);
      List<Node> nodes = simulation.nodes(path);
      for (int t = 0; t < nodes.size(); t++) {
        Node node = nodes.get(t);
        csv.row(
            name,
            t + 1,
            node.name(),
            "cost",
            program.stage(node.stage()).name(),
            costs.get(t)[path]);
        for (Observed value : values.get(t)) {
          csv.row(name, t + 1, node.name(), "primal", value.name(), value.values()[path]);
        }
        for (Observed dual : duals.get(t)) {
          csv.row(name, t + 1, node.name(), "dual", dual.name(), dual.values()[path]);
        }
      }
      csv.row(name, null, null, "total", null, totals[path]);
    }
  }

  @Override
  public void describe(Report report) {
    FanChart costs = new FanChart("Objective by stage", "Stage", "Objective");
    List<double[]> steps = Rounds.of(program).costs(simulation);
    IntStream.range(0, steps.size()).forEach(step -> add(costs, step, steps.get(step)));
    report.section("Objective").table(table()).charts(distribution(), costs);

    addFans(
        report.section("Decisions"),
        "Variable",
        recorded.forReport(program).values(simulation, Rounds.of(program)));
    if (!recorded.constraints().isEmpty()) {
      report
          .section("Duals")
          .text(
              "A dual is the rate at which the objective from its stage on changes with the"
                  + " constraint's right-hand side.");
      addFans(report, "Dual", recorded.duals(simulation, Rounds.of(program)));
    }
  }

  /** Charts what recurs over the stages, and tabulates the rest. */
  private static void addFans(Report report, String kind, List<Observed> all) {
    List<Chart> fans = new ArrayList<>();
    Table single = new Table(kind, "Stage", "5%", "Median", "95%");
    Recording.series(all)
        .forEach(
            (name, members) -> {
              if (members.size() == 1) {
                Observed one = members.get(0);
                single.row(
                    one.name(),
                    Integer.toString(one.stage() + 1),
                    one.quantile().applyAsDouble(0.05),
                    one.quantile().applyAsDouble(0.5),
                    one.quantile().applyAsDouble(0.95));
              } else if (members.stream().anyMatch(StagedRuns::isUsed)) {
                FanChart fan = new FanChart(name, "Stage", "");
                members.forEach(member -> add(fan, member.stage(), member.values()));
                fans.add(fan);
              }
            });
    if (!fans.isEmpty()) {
      report.text(kind + "s whose bands are zero throughout have no chart.");
      report.charts(fans.stream().limit(MOST_FANS).toArray(Chart[]::new));
    }
    if (fans.size() > MOST_FANS) {
      report.note(
          "These are "
              + MOST_FANS
              + " of "
              + fans.size()
              + "; choose with --"
              + Ascii.toLowerCase(kind)
              + ".");
    }
    if (!single.rows().isEmpty()) {
      report.tableFoldingZeros(single);
    }
  }

  @Override
  public int exitCode() {
    return simulation.failures().isEmpty()
        ? simulation.stoppedBy().map(ExitCode::of).orElse(ExitCode.SUCCESS)
        : ExitCode.NO_OPTIMUM;
  }

  private static boolean isUsed(Observed one) {
    return Math.abs(one.quantile().applyAsDouble(0.05)) > 1e-9
        || Math.abs(one.quantile().applyAsDouble(0.95)) > 1e-9;
  }

  private LineChart distribution() {
    double[] sorted = Arrays.stream(simulation.costs()).sorted().toArray();
    int points = Math.min(sorted.length, 500);
    int[] ranks =
        IntStream.rangeClosed(1, points)
            .map(k -> (int) ((long) k * sorted.length / points))
            .toArray();
    return new LineChart(
            "Distribution of a path's total", "Objective", "Share of paths at or below")
        .steps(
            "Share",
            Arrays.stream(ranks).mapToDouble(rank -> sorted[rank - 1]).toArray(),
            Arrays.stream(ranks).mapToDouble(rank -> (double) rank / sorted.length).toArray());
  }

  private static void add(FanChart fan, int stage, double[] values) {
    double[] decided = Arrays.stream(values).filter(Double::isFinite).toArray();
    if (decided.length > 0) {
      fan.add(stage + 1, decided);
    }
  }

  private Map<Integer, Double> percentiles() {
    Map<Integer, Double> values = new TreeMap<>();
    for (int level : PERCENTILES) {
      values.put(level, simulation.costQuantile(level / 100.0));
    }
    return values;
  }

  private Optional<ConfidenceInterval> interval() {
    return names.isEmpty() ? simulation.interval(0.95) : Optional.empty();
  }

  /** That is how StochOptFormat states a discount. */
  private boolean mayStopEarly() {
    int last = program.stages().size() - 1;
    return program.nodes().stream().anyMatch(n -> n.stage() < last && n.transitions().isEmpty());
  }

  private int steps() {
    return IntStream.range(0, simulation.pathCount())
        .map(path -> simulation.nodes(path).size())
        .max()
        .orElse(0);
  }

  private double mean() {
    return Arrays.stream(simulation.costs()).average().orElse(Double.NaN);
  }

  private String name(int path) {
    return names.isEmpty() ? Integer.toString(path + 1) : names.get(path);
  }
}
