package org.coppice.benders.method;

import org.coppice.benders.strategy.Technique;
import org.coppice.model.StochasticProgram;

/**
 * One solve on an engine. A {@link Method} takes from it what each of its parts needs.
 *
 * @param program the engine's program, perhaps with another first stage
 */
public record Run(
    Engine engine, StochasticProgram program, Clock clock, Bounds bounds, Progress progress) {
  /** Returns whether the solve may begin with cuts from aggregated outcomes, having none yet. */
  boolean startsFromMeans() {
    return engine.job().uses(Technique.SCENARIO_AGGREGATION) && engine.cuts().version() == 0;
  }
}
