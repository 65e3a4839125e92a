package org.coppice.cli.output;

import com.google.common.collect.ImmutableMap;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import org.coppice.cli.report.Figures;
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

  /** Returns the estimate, to the digits that the interval leaves it. */
  public static Table.Figure mean(ConfidenceInterval interval) {
    return shown(interval.mean(), interval, RoundingMode.HALF_EVEN);
  }

  /** Returns the lower end to as many digits, rounded outwards. */
  public static Table.Figure lower(ConfidenceInterval interval) {
    return shown(interval.lower(), interval, RoundingMode.FLOOR);
  }

  /** Returns the upper end in the same way. */
  public static Table.Figure upper(ConfidenceInterval interval) {
    return shown(interval.upper(), interval, RoundingMode.CEILING);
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
    return lower(interval).text() + " to " + upper(interval).text();
  }

  static Table.Figure shown(double value, ConfidenceInterval interval, RoundingMode mode) {
    return new Table.Figure(
        Figures.rounded(value, (interval.upper() - interval.lower()) / 2, mode));
  }
}
