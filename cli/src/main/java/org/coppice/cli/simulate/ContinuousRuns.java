package org.coppice.cli.simulate;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import org.coppice.cli.output.Intervals;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.workshop.PlantView;
import org.coppice.io.files.CsvWriter;
import org.coppice.solver.ConfidenceInterval;
import org.jspecify.annotations.Nullable;

/** A workshop's runs in continuous time. */
record ContinuousRuns(PlantView plant) implements Runs {
  @Override
  public Table table() {
    ConfidenceInterval interval = plant.paths().runs().interval();
    Table table = new Table().row("Paths in continuous time", plant.paths().runs().pathCount());
    return Intervals.addRow(table.row("Mean cost", Intervals.mean(interval)), interval);
  }

  @Override
  public void print(PrintWriter out) {
    table().print(out);
    out.println();
    plant.print(out);
  }

  @Override
  public Map<String, @Nullable Object> json() {
    ConfidenceInterval interval = plant.paths().runs().interval();
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("paths", plant.paths().runs().pathCount());
    json.put("mean", interval.mean());
    json.putAll(Intervals.json(interval));
    json.put("plant", plant.json());
    return json;
  }

  @Override
  public void writeCsv(CsvWriter csv) throws IOException {
    plant.paths().writeCsv(csv);
  }

  @Override
  public void describe(Report report) {
    plant.describe(report);
  }
}
