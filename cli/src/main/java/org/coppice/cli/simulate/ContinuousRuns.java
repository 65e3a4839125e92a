package org.coppice.cli.simulate;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.coppice.cli.output.Intervals;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.workshop.TrajectoryView;
import org.coppice.io.files.CsvWriter;
import org.coppice.solver.ConfidenceInterval;
import org.jspecify.annotations.Nullable;

/** A workshop's runs in continuous time. */
record ContinuousRuns(TrajectoryView view) implements Runs {
  @Override
  public Table table() {
    ConfidenceInterval interval = view.runs().interval();
    Table table = new Table().row("Paths in continuous time", view.runs().pathCount());
    return Intervals.addRow(table.row("Mean cost", interval.mean()), interval);
  }

  @Override
  public Map<String, @Nullable Object> json() {
    ConfidenceInterval interval = view.runs().interval();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("paths", view.runs().pathCount());
    json.put("mean", interval.mean());
    json.putAll(Intervals.json(interval));
    return json;
  }

  @Override
  public void writeCsv(CsvWriter csv) throws IOException {
    view.writeCsv(csv);
  }

  @Override
  public void describe(Report report) {
    view.describe(report);
  }
}
