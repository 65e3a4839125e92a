package org.coppice.flowcontrol;

import java.io.Serializable;

/**
 * A type of finished part. Its surplus is production less demand so far: an inventory when
 * positive, a backlog when negative. Costs are per part and unit of time. Immutable.
 */
public final class Part implements Serializable {
  private final String name;
  final Series demand;
  private final double inventoryCost;
  private final double backlogCost;
  private final double initialSurplus;

  Part(String name, Series demand, double inventoryCost, double backlogCost, double initial) {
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
    return new Part(name, demand, inventoryCost, backlogCost, surplus);
  }

  /** Returns the name, which is also that of the part's surplus among the stocks. */
  public String name() {
    return name;
  }

  /** Returns the demand per unit of time in a period, counted from 0. */
  public double demand(int period) {
    return demand.at(period);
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
    return new Part(name, demand.slice(from, to), inventoryCost, backlogCost, initialSurplus);
  }
}
