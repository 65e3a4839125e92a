package org.coppice.benchmarks.harness;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.coppice.cli.output.Intervals;

/** What a run is timed to, or judged by. */
enum Measure {
  SOLVE("to solve"),
  BASELINE_BOUND("to reach the baseline's final bound"),
  STATED_BOUND("to reach the stated bound"),
  BEST_BOUND("to come within %s of the best bound of any run"),
  GAP("to the end of the run"),
  PASS("to the end of the run");

  static final String WORDS = "solve, baseline-bound, stated-bound, best-bound, gap or pass";

  private final String description;

  Measure(String description) {
    this.description = description;
  }

  String describe(Protocol protocol) {
    return description.replace("%s", Intervals.percent(protocol.within()));
  }

  /** Returns whether runs are compared by their time to a goal. */
  boolean isRace() {
    return this != GAP && this != PASS;
  }

  static Optional<Measure> named(String word) {
    return Arrays.stream(values())
        .filter(measure -> measure.name().toLowerCase(Locale.ROOT).replace('_', '-').equals(word))
        .findFirst();
  }
}
