package org.coppice.cli.simulate;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import org.coppice.cli.command.ExitCode;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;
import org.coppice.io.files.CsvWriter;
import org.jspecify.annotations.Nullable;

/** What a policy did in a simulation, in every form that {@code simulate} offers. */
interface Runs {
  Table table();

  default void print(PrintWriter out) {
    table().print(out);
  }

  Map<String, @Nullable Object> json();

  void writeCsv(CsvWriter csv) throws IOException;

  /** Adds the tables and charts. */
  void describe(Report report);

  /** Returns what the table's reader must also know. */
  default List<String> notes() {
    return List.of();
  }

  default int exitCode() {
    return ExitCode.SUCCESS;
  }
}
