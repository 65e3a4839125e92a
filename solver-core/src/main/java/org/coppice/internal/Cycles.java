package org.coppice.internal;

import org.coppice.model.Cycle;
import org.coppice.model.StochasticProgram;

/** What code that walks along stages needs to know about a program that may have no horizon. */
public final class Cycles {
  private Cycles() {}

  /** Refuses a program with a cycle. The consequence completes a sentence that begins "so". */
  public static void refuse(StochasticProgram program, String consequence) {
    if (program.cycle().isPresent()) {
      throw new IllegalArgumentException(
          "the program has a cycle and never ends, so " + consequence);
    }
  }

  /** Returns the stage in which a path is after a number of steps, if it gets that far. */
  public static int stageAt(StochasticProgram program, int step) {
    int first = program.cycle().map(Cycle::firstStage).orElse(step);
    return step <= first ? step : first + (step - first) % (program.stages().size() - first);
  }
}
