package org.coppice.flowcontrol;

import com.google.common.collect.ImmutableList;
import java.io.Serializable;
import java.util.List;

/** One step of a route: a machine or a choice of them, and the buffer in front. Immutable. */
public final class Operation implements Serializable {
  /**
   * A machine that can do a step.
   *
   * @param time how long it takes for one part
   */
  public record Option(String machine, double time) implements Serializable {}

  private final List<Option> options;
  private final double wipCost;
  private final double initialLevel;
  private final double capacity;
  private final double yield;

  private Operation(
      List<Option> options, double wipCost, double initialLevel, double capacity, double yield) {
    this.options = options;
    this.wipCost = wipCost;
    this.initialLevel = initialLevel;
    this.capacity = capacity;
    this.yield = yield;
  }

  /** Returns a step that takes a machine so long per part. Its buffer is free and starts empty. */
  public static Operation on(String machine, double time) {
    return new Operation(List.of(new Option(machine, time)), 0, 0, Double.POSITIVE_INFINITY, 1);
  }

  /** Returns this step with one more machine that can do it, from the same buffer. */
  public Operation orOn(String machine, double time) {
    List<Option> more =
        ImmutableList.<Option>builder().addAll(options).add(new Option(machine, time)).build();
    return new Operation(more, wipCost, initialLevel, capacity, yield);
  }

  /** Returns this step with a cost per part and unit of time in its buffer. */
  public Operation withWipCost(double cost) {
    return new Operation(options, cost, initialLevel, capacity, yield);
  }

  /** Returns this step with parts in its buffer before the first period. */
  public Operation withInitialLevel(double level) {
    return new Operation(options, wipCost, level, capacity, yield);
  }

  /** Returns this step with a buffer that holds so many parts at most. */
  public Operation withCapacity(double parts) {
    return new Operation(options, wipCost, initialLevel, parts, yield);
  }

  /** Returns this step with only a share of its parts coming out good. The rest are scrapped. */
  public Operation withYield(double share) {
    return new Operation(options, wipCost, initialLevel, capacity, share);
  }

  /** Returns the machines that can do the step: {@link #machine}, then its alternatives. */
  public List<Option> options() {
    return options;
  }

  /** Returns the most that the buffer holds, which may be infinite. */
  public double capacity() {
    return capacity;
  }

  /** Returns the share of the processed parts that are good. */
  public double goodShare() {
    return yield;
  }

  /** Returns the name of the first machine. */
  public String machine() {
    return options.get(0).machine;
  }

  /** Returns the processing time of one part on the first machine. */
  public double time() {
    return options.get(0).time;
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
