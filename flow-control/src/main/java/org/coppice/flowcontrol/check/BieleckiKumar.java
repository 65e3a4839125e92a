package org.coppice.flowcontrol.check;

import static com.google.common.base.Preconditions.checkArgument;

import org.coppice.flowcontrol.Workshop;

/**
 * The closed form for one machine and one part over an infinite horizon: Bielecki and Kumar (1988),
 * <i>Operations Research</i> 36(4).
 *
 * <p>With failure rate p, repair rate r, capacity μ and demand d, a policy that steers to a level
 * falls more than s short of it for the share {@code A exp(-b s)} of the time, where {@code A = μp
 * / ((p + r)(μ - d))} and {@code b = r/d - p/(μ - d)}. At the best level, the share of time in
 * backlog is {@code g⁺ / (g⁺ + g⁻)}.
 */
public final class BieleckiKumar {
  private final SingleMachine problem;
  private final double shareBelow;
  private final double decay;

  private BieleckiKumar(SingleMachine problem) {
    this.problem = problem;
    double spare = problem.capacity() - problem.demand();
    double failure = problem.failure();
    shareBelow = problem.capacity() * failure / ((failure + problem.repair()) * spare);
    decay = problem.repair() / problem.demand() - failure / spare;
    checkArgument(
        spare > 0 && decay > 0 && problem.inventoryCost() > 0,
        "the closed form needs repairs, an inventory cost, and long-run capacity above the demand");
  }

  /** Takes a workshop with one machine and one part, made in one step at a constant demand. */
  public static BieleckiKumar of(Workshop workshop) {
    return new BieleckiKumar(SingleMachine.of(workshop));
  }

  /** Returns the level that minimises the long-run average cost. */
  public double hedgingLevel() {
    double odds = shareBelow * (1 + problem.backlogCost() / problem.inventoryCost());
    return Math.max(0, Math.log(odds) / decay);
  }

  /** Returns the long-run cost per unit of time of steering to a level that is not negative. */
  public double averageCost(double level) {
    checkArgument(level >= 0, "the level cannot be %s", level);
    double meanShortfall = shareBelow / decay;
    double meanBacklog = level == 0 ? meanShortfall : meanShortfall * Math.exp(-decay * level);
    return problem.inventoryCost() * (level - meanShortfall + meanBacklog)
        + problem.backlogCost() * meanBacklog;
  }
}
