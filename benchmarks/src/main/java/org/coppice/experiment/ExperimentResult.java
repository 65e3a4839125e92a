package org.coppice.experiment;

import java.util.List;

/** What an {@link Experiment} has to say besides its files. Immutable. */
public final class ExperimentResult {
  private final List<String> faults;
  private final List<String> warnings;

  ExperimentResult(List<String> faults, List<String> warnings) {
    this.faults = List.copyOf(faults);
    this.warnings = List.copyOf(warnings);
  }

  /** Returns the runs that failed or threw, and the values or bounds that contradict each other. */
  public List<String> faults() {
    return faults;
  }

  /** Returns the solves' warnings, such as that a plug-in had no effect. */
  public List<String> warnings() {
    return warnings;
  }
}
