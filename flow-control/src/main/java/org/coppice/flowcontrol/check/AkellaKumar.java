package org.coppice.flowcontrol.check;

import static com.google.common.base.Preconditions.checkArgument;

import org.coppice.flowcontrol.Workshop;

/**
 * The closed form for one machine and one part with discounted cost, after Akella and Kumar (1986).
 *
 * <p>With failure rate p, repair rate r, capacity μ, demand d and discount rate γ, a machine that
 * starts up at the level it steers to is more than s short of it for the discounted share {@code A
 * exp(-b s)} of the time. Here b is the positive root of {@code (γ + r - b d)(γ + p + b (μ - d)) =
 * p r}, and {@code A = 1 - b d / (γ + p + r)}.
 */
public final class AkellaKumar {
  private final SingleMachine problem;
  private final double discountRate;
  private final double shareBelow;
  private final double decay;

  private AkellaKumar(SingleMachine problem, double discountRate) {
    this.problem = problem;
    this.discountRate = discountRate;
    double demand = problem.demand();
    double spare = problem.capacity() - demand;
    checkArgument(
        discountRate > 0 && demand > 0 && spare > 0 && problem.inventoryCost() > 0,
        "the closed form needs a discount rate, an inventory cost, and a demand below the"
            + " capacity");
    double total = discountRate + problem.failure() + problem.repair();
    double half =
        ((discountRate + problem.repair()) / demand - (discountRate + problem.failure()) / spare)
            / 2;
    decay = half + Math.sqrt(half * half + discountRate * total / (demand * spare));
    shareBelow = Math.max(0, 1 - decay * demand / total);
  }

  /** Takes a discounted workshop with one machine and one part, made in one step. */
  public static AkellaKumar of(Workshop workshop) {
    return new AkellaKumar(SingleMachine.of(workshop), workshop.discountRate());
  }

  /** Returns the level that minimises the discounted cost. */
  public double hedgingLevel() {
    double odds = shareBelow * (1 + problem.backlogCost() / problem.inventoryCost());
    return Math.max(0, Math.log(odds) / decay);
  }

  /** Returns the discounted cost of steering to a level that is not negative, from there and up. */
  public double cost(double level) {
    checkArgument(level >= 0, "the level cannot be %s", level);
    double meanShortfall = shareBelow / decay;
    double meanBacklog = meanShortfall * Math.exp(-decay * level);
    return (problem.inventoryCost() * (level - meanShortfall + meanBacklog)
            + problem.backlogCost() * meanBacklog)
        / discountRate;
  }
}
