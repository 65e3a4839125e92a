package org.coppice.benchmarks.harness;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.coppice.cli.report.LineChart;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.io.files.AtomicFile;
import org.coppice.io.files.CsvWriter;

/** The files that a suite's results go into, all named after it. */
record Publication(Results results, Path folder) {
  private static final String CURVES =
      "Where there are several runs, a curve is their median, and its band reaches from the least"
          + " to the most.";

  /** Writes the runs so far. */
  void saveRuns() throws IOException {
    CsvWriter.write(file(".csv"), results::writeCsv);
    CsvWriter.write(file("-bounds.csv"), results::writeBounds);
  }

  /**
   * Writes the tables and the plots, and returns the tables as Markdown.
   *
   * @param setting says what ran, and where
   */
  String write(String setting, Remarks remarks) throws IOException {
    String opening = setting + " " + verdict(remarks.faults());
    List<Table> summaries = Tables.summaries(results);
    Table runs = Tables.runs(results);
    List<Table> tables = Stream.concat(summaries.stream(), Stream.of(runs)).toList();
    String markdown =
        "## "
            + results.suite.name()
            + "\n\n"
            + opening
            + "\n\n"
            + tables.stream().map(Tables::markdown).collect(Collectors.joining("\n"));
    AtomicFile.writeString(file(".md"), markdown);
    AtomicFile.writeString(
        file(".tex"),
        tables.stream()
            .map(Latex::tabular)
            .collect(Collectors.joining("\n", "% Needs \\usepackage{booktabs}.\n", "")));
    CsvWriter.write(file("-summary.csv"), new Spreads(results)::writeCsv);
    Report page = new Report("Benchmark: " + results.suite.name()).text(opening);
    remarks.faults().forEach(page::note);
    remarks.warnings().forEach(page::note);
    summaries.forEach(page::table);
    addPlots(page);
    page.section("The median runs").table(runs).write(file(".html"));
    return markdown;
  }

  private void addPlots(Report page) throws IOException {
    Plots plots = new Plots(results);
    List<Profile> profiles =
        Stream.of(Cost.values())
            .map(cost -> new Profile(results, cost))
            .filter(Profile::exists)
            .toList();
    CsvWriter.write(
        file("-profile.csv"),
        csv -> {
          csv.row("cost", "configuration", "factor", "share");
          for (Profile profile : profiles) {
            profile.addRows(csv);
          }
        });
    Report bounds = new Report("Bounds: " + results.suite.name());
    for (Report report : List.of(page, bounds)) {
      report.text(CURVES);
      report
          .section("Bound against work")
          .charts(plots.bounds(Cost.WORK).toArray(LineChart[]::new));
      report
          .section("Bound against time")
          .charts(plots.bounds(Cost.SECONDS).toArray(LineChart[]::new));
    }
    bounds.write(file("-bounds.html"));
    page.section("Performance profiles")
        .charts(profiles.stream().map(Profile::chart).toArray(LineChart[]::new));
    if (results.suite.startsProcesses()) {
      LineChart time = plots.treeSize("Seconds", Run::time);
      page.section("Tree size").charts(time, plots.treeSize("Peak MiB", Run::peakMebibytes));
      new Report("Tree size against time").charts(time).write(file("-plot.html"));
    }
  }

  private String verdict(List<String> faults) {
    Suite suite = results.suite;
    return "Times are "
        + suite.instances().stream()
            .map(instance -> suite.measure(instance).describe(instance.protocol()))
            .distinct()
            .collect(Collectors.joining(", or "))
        + (new Spreads(results).vary()
            ? ". A median is followed by the least and the most, and \"never\" is a run that ended"
                + " short of its goal"
            : "")
        + (faults.isEmpty()
            ? ". No values conflict."
            : ". Some runs FAILED, or their values conflict.");
  }

  private Path file(String suffix) {
    return folder.resolve(results.suite.name() + suffix);
  }
}
