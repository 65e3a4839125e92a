package org.coppice.flowcontrol;

import java.io.Serializable;

/** One step of a route: a machine, and the buffer in front of it. Immutable. */
public final class Operation implements Serializable {
  private final String machine;
  private final double time;
  private final double wipCost;
  private final double initialLevel;

  private Operation(String machine, double time, double wipCost, double initialLevel) {
    this.machine = machine;
    this.time = time;
    this.wipCost = wipCost;
    this.initialLevel = initialLevel;
  }

  /** Returns a step that takes a machine so long per part. Its buffer is free and starts empty. */
  public static Operation on(String machine, double time) {
    return new Operation(machine, time, 0, 0);
  }

  /** Returns this step with a cost per part and unit of time in its buffer. */
  public Operation withWipCost(double cost) {
    return new Operation(machine, time, cost, initialLevel);
  }

  /** Returns this step with parts in its buffer before the first period. */
  public Operation withInitialLevel(double level) {
    return new Operation(machine, time, wipCost, level);
  }

  /** Returns the name of the machine. */
  public String machine() {
    return machine;
  }

  /** Returns the processing time of one part. */
  public double time() {
    return time;
  }

  /** Returns the cost per part and unit of time in the buffer. */
  public double wipCost() {
    return wipCost;
  }

  /** Returns the buffer's level before the first period. */
  public double initialLevel() {
    return initialLevel;
  }
}
