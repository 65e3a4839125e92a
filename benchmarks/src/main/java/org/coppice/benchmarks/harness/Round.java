package org.coppice.benchmarks.harness;

import java.util.OptionalLong;

/**
 * One turn of all configurations on an instance.
 *
 * @param seed empty if each solver is left its own
 * @param repeat from 1
 */
record Round(OptionalLong seed, int repeat) {
  static final Round FIRST = new Round(OptionalLong.empty(), 1);

  /** Returns the seed as a cell of a CSV file. */
  Object seedCell() {
    return seed.isPresent() ? seed.getAsLong() : "";
  }
}
