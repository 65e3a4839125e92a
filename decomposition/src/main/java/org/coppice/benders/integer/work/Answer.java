package org.coppice.benders.integer.work;

import java.io.Serializable;

/**
 * What an outcome or a branch says at one site. A branch's numbers are means over its outcomes.
 *
 * @param feasible false if some outcome cannot go on. Value and slope then make a feasibility cut,
 *     if the value is positive.
 * @param value a lower bound at the state, or minus infinity
 * @param slope with which that value makes a cut; empty for decisions
 * @param attained what the decisions cost, with their future at what the cuts say
 * @param exits one for each outcome that was decided and has a future
 */
public record Answer(boolean feasible, double value, double[] slope, double attained, Exit[] exits)
    implements Serializable {
  /**
   * Where an outcome's decisions lead.
   *
   * @param cost the cost of the outcome's own stage
   * @param believed what the cuts said the future costs
   */
  public record Exit(Site site, double cost, double believed) implements Serializable {}

  /** Returns whether nothing is left to search for. */
  boolean isWithin(double tolerance) {
    return !feasible || attained - value <= tolerance;
  }

  static Answer cut(double value, double[] slope) {
    return new Answer(true, value, slope, Double.NaN, new Exit[0]);
  }

  static Answer infeasible(double violation, double[] slope) {
    return new Answer(false, violation, slope, Double.POSITIVE_INFINITY, new Exit[0]);
  }
}
