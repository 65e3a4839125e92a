package org.coppice.benchmarks.harness;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What a run is timed to. */
enum Measure {
  SOLVE("to solve"),
  BASELINE_BOUND("to reach the baseline's final bound"),
  STATED_BOUND("to reach the stated bound");

  static final String WORDS = "solve, baseline-bound or stated-bound";

  final String description;

  Measure(String description) {
    this.description = description;
  }

  static Optional<Measure> named(String word) {
    return Arrays.stream(values())
        .filter(measure -> measure.name().toLowerCase(Locale.ROOT).replace('_', '-').equals(word))
        .findFirst();
  }
}
