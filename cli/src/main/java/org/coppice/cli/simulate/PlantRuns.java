package org.coppice.cli.simulate;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.cli.workshop.PlantView;
import org.coppice.io.files.CsvWriter;
import org.jspecify.annotations.Nullable;

/** A workshop's runs through its periods, and what the same policy does in continuous time. */
record PlantRuns(Runs periods, PlantView plant) implements Runs {
  @Override
  public Table table() {
    return periods.table();
  }

  @Override
  public void print(PrintWriter out) {
    out.println("Period by period, as the program sees it:");
    periods.print(out);
    out.println();
    plant.print(out);
  }

  @Override
  public Map<String, @Nullable Object> json() {
    Map<String, @Nullable Object> json = new LinkedHashMap<>(periods.json());
    json.put("plant", plant.json());
    return json;
  }

  @Override
  public void writeCsv(CsvWriter csv) throws IOException {
    periods.writeCsv(csv);
  }

  @Override
  public void describe(Report report) {
    plant.describe(report);
    periods.describe(report.section("Period by period, as the program sees it"));
  }

  @Override
  public List<String> notes() {
    return periods.notes();
  }
}
