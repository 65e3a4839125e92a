package org.coppice.cli.output;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Map;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;
import org.coppice.solver.ConfidenceInterval;

/** Confidence intervals in words and in JSON. */
public final class Intervals {
  private Intervals() {}

  /** Returns, for example, "95% interval 9.8 to 10.2". */
  public static String describe(ConfidenceInterval interval) {
    return percent(interval.level()) + " interval " + ends(interval);
  }

  public static Table addRow(Table table, ConfidenceInterval interval) {
    return table.row(percent(interval.level()) + " interval", ends(interval));
  }

  public static String percent(double share) {
    return Text.number(100 * share, 6) + "%";
  }

  public static Map<String, Object> json(ConfidenceInterval interval) {
    return ImmutableMap.of(
        "confidence_interval", List.of(interval.lower(), interval.upper()),
        "confidence_level", interval.level(),
        "samples", interval.samples());
  }

  /** Returns the keys of {@link #json}, after the estimate itself. */
  public static Map<String, Object> estimate(ConfidenceInterval interval) {
    return ImmutableMap.<String, Object>builder()
        .put("mean", interval.mean())
        .putAll(json(interval))
        .buildOrThrow();
  }

  private static String ends(ConfidenceInterval interval) {
    return Text.number(interval.lower(), 8) + " to " + Text.number(interval.upper(), 8);
  }
}
