package org.coppice.benders.method;

import java.util.Set;
import org.coppice.benders.pass.PathPlace;
import org.coppice.benders.strategy.Technique;
import org.coppice.model.StochasticProgram;

/**
 * One solve on an engine. Each part of the loop takes from it what it needs.
 *
 * @param program the engine's program, perhaps with another first stage
 * @param warnings what the user should know of this solve
 */
public record Run(
    Engine engine,
    StochasticProgram program,
    Clock clock,
    Bounds bounds,
    Progress progress,
    Set<String> warnings) {
  public void warn(String warning) {
    warnings.add(warning);
  }

  /** Returns a seed that changes with the cuts, so that a resumed solve walks other paths. */
  public long seed() {
    return engine.settings().options().seed() + ((long) engine.cuts().version() << Integer.SIZE);
  }

  /** Returns the pass that is under way, if it follows this many paths. */
  public PathPlace.Pass nextPass(int paths) {
    return new PathPlace.Pass(seed(), progress.iterations() + 1, paths);
  }

  /** Returns whether the solve may end with a confidence interval. */
  public boolean mayEstimate() {
    return program.isRiskNeutral() && !engine.settings().proving();
  }

  /** Returns whether a policy of this scaled cost has {@code CONVERGED}. */
  public boolean isWithinStatisticalGap(double cost) {
    return bounds.gapBetween(bounds.lower(), cost) <= engine.settings().statisticalGap();
  }

  /** Returns whether the solve may begin with cuts from aggregated outcomes, having none yet. */
  boolean startsFromMeans() {
    return engine.job().uses(Technique.SCENARIO_AGGREGATION) && engine.cuts().version() == 0;
  }
}
