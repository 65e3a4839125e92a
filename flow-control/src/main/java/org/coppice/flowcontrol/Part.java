package org.coppice.flowcontrol;

import java.io.Serializable;
import java.util.List;

/**
 * A type of finished part. Its surplus is production less demand so far: an inventory when
 * positive, a backlog when negative. Costs are per part and unit of time. Immutable.
 */
public final class Part implements Serializable {
  /**
   * One of the things that a period's demand may be.
   *
   * @param factor the multiple of the stated demand
   */
  public record DemandLevel(double factor, double probability) implements Serializable {}

  private static final List<DemandLevel> CERTAIN = List.of(new DemandLevel(1, 1));

  private final String name;
  private final List<DemandLevel> levels;
  final Series demand;
  private final double inventoryCost;
  private final double backlogCost;
  private final double initialSurplus;

  Part(String name, Series demand, double inventoryCost, double backlogCost, double initial) {
    this(name, demand, CERTAIN, inventoryCost, backlogCost, initial);
  }

  private Part(
      String name,
      Series demand,
      List<DemandLevel> levels,
      double inventoryCost,
      double backlogCost,
      double initial) {
    this.levels = List.copyOf(levels);
    this.name = name;
    this.demand = demand;
    this.inventoryCost = inventoryCost;
    this.backlogCost = backlogCost;
    this.initialSurplus = initial;
  }

  /** Returns a part with a constant demand rate and no initial surplus. */
  public static Part of(String name, double demand, double inventoryCost, double backlogCost) {
    return new Part(name, Series.of(demand), inventoryCost, backlogCost, 0);
  }

  /** Returns a part with one demand rate for each period and no initial surplus. */
  public static Part of(String name, double[] demand, double inventoryCost, double backlogCost) {
    return new Part(name, Series.of(demand), inventoryCost, backlogCost, 0);
  }

  /** Returns this part with another initial surplus. */
  public Part withInitialSurplus(double surplus) {
    return new Part(name, demand, levels, inventoryCost, backlogCost, surplus);
  }

  /**
   * Returns this part with a demand that is drawn anew in each period, independently of all else,
   * and known before the period's decision. The first period has the mean.
   */
  public Part withRandomDemand(List<DemandLevel> possible) {
    return new Part(name, demand, possible, inventoryCost, backlogCost, initialSurplus);
  }

  /** Returns what the demand may be: the factor 1 alone, unless it is random. */
  public List<DemandLevel> demandLevels() {
    return levels;
  }

  /** Returns the name, which is also that of the part's surplus among the stocks. */
  public String name() {
    return name;
  }

  /** Returns the mean demand per unit of time in a period, counted from 0. */
  public double demand(int period) {
    double mean = 0;
    for (DemandLevel level : levels) {
      mean += level.probability * level.factor;
    }
    return demand.at(period) * mean;
  }

  /** Returns the demand per unit of time in a period in which a level is drawn. */
  public double demand(int period, DemandLevel level) {
    return demand.at(period) * level.factor;
  }

  /** Returns the cost of holding a finished part. */
  public double inventoryCost() {
    return inventoryCost;
  }

  /** Returns the cost of owing a part. */
  public double backlogCost() {
    return backlogCost;
  }

  /** Returns the surplus before the first period. */
  public double initialSurplus() {
    return initialSurplus;
  }

  @Override
  public String toString() {
    return name;
  }

  Part slice(int from, int to) {
    return new Part(
        name, demand.slice(from, to), levels, inventoryCost, backlogCost, initialSurplus);
  }
}
