package org.coppice.cli.fit;

import java.util.Map;
import org.coppice.cli.report.Report;
import org.coppice.cli.report.Table;

/** How one kind of fit is shown. */
interface FitView {
  /** Adds its size to a summary. */
  void addRows(Table summary);

  /** Returns all its numbers. */
  Map<String, Object> json();

  void describe(Report page);
}
