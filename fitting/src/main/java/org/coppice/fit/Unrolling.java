package org.coppice.fit;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.coppice.model.Outcome;
import org.coppice.model.StageBuilder;
import org.coppice.model.Variable;

/**
 * How one kind of fit enters one stage after another. Stages count from the first that it enters.
 */
interface Unrolling {
  /** Adds a period, and returns a variable for each series. */
  List<Variable> addVariables(StageBuilder stage, int period);

  /** Adds a period whose values change parameters. */
  void addChanges(StageBuilder stage, int period, Function<double[], Outcome> changes);

  /** Returns the variables that must be carried if the stages from one on repeat. */
  default Map<Variable, Variable> carried(int first) {
    return Map.of();
  }

  /** Leads back from the last stage, once the program has its cycle. */
  default void leadBack(int first) {}
}
