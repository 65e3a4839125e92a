package org.coppice.flowcontrol;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** One way to make a part. It may visit a machine more than once. Immutable. */
public final class Route implements Serializable {
  private final String part;
  private final int number;
  private final String name;
  private final List<String> buffers;
  private final List<Operation> operations;

  Route(String part, int number, List<Operation> operations) {
    this.part = part;
    this.number = number;
    name = part + ".r" + number;
    buffers = IntStream.rangeClosed(1, operations.size()).mapToObj(s -> name + ".s" + s).toList();
    this.operations = List.copyOf(operations);
  }

  /** Returns the name: {@code P1.r2} for the second route of part P1. */
  public String name() {
    return name;
  }

  /** Returns the name of the part. */
  public String part() {
    return part;
  }

  /** Returns what is done at each step, in order. */
  public List<Operation> operations() {
    return operations;
  }

  /** Returns the name of the buffer of a step, counted from 0: {@code P1.r2.s1} for the first. */
  public String buffer(int step) {
    return step >= 0 && step < buffers.size() ? buffers.get(step) : name + ".s" + (step + 1);
  }

  /**
   * Returns the name of a step on one of its {@link Operation#options}: that of the buffer for the
   * first, and one such as {@code P1.r2.s1@M3} for an alternative.
   */
  public String activity(int step, int option) {
    return option == 0
        ? buffer(step)
        : buffer(step) + "@" + operations.get(step).options().get(option).machine();
  }

  @Override
  public String toString() {
    return name();
  }

  Route withSteps(List<Operation> others) {
    return new Route(part, number, others);
  }
}
