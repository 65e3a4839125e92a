package org.coppice.cli;

import com.google.common.collect.ImmutableMap;
import java.util.List;
import java.util.Map;
import org.coppice.cli.command.Text;
import org.coppice.solver.ConfidenceInterval;

/** Confidence intervals in words and in JSON. */
final class Intervals {
  private Intervals() {}

  /** Returns, for example, "95% interval 9.8 to 10.2, from 100 paths". */
  static String describe(ConfidenceInterval interval, String observations) {
    return percent(interval.level())
        + " interval "
        + Text.number(interval.lower(), 8)
        + " to "
        + Text.number(interval.upper(), 8)
        + ", from "
        + Text.count(interval.samples())
        + " "
        + observations;
  }

  static String percent(double share) {
    return Text.number(100 * share, 6) + "%";
  }

  static Map<String, Object> json(ConfidenceInterval interval) {
    return ImmutableMap.of(
        "confidence_interval", List.of(interval.lower(), interval.upper()),
        "confidence_level", interval.level(),
        "samples", interval.samples());
  }
}
