package org.coppice.model;

import com.google.common.collect.ImmutableMap;
import java.io.Serializable;
import java.util.Map;

/**
 * How a program without a horizon repeats: its last stage leads back to an earlier one.
 *
 * @see ProgramBuilder#repeatFrom
 */
public final class Cycle implements Serializable {
  private final int firstStage;
  private final Map<Variable, Variable> carried;

  Cycle(int firstStage, Map<Variable, Variable> carried) {
    this.firstStage = firstStage;
    this.carried = ImmutableMap.copyOf(carried);
  }

  /** Returns the index of the stage that follows the last one. It is at least 1. */
  public int firstStage() {
    return firstStage;
  }

  /**
   * Returns the variables from before the cycle that take a new value each time it starts again,
   * each with the variable whose value it takes. All take theirs at once.
   */
  public Map<Variable, Variable> carried() {
    return carried;
  }
}
