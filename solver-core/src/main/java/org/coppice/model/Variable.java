package org.coppice.model;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A decision of one stage, with the cost and bounds it has unless a node changes them.
 *
 * <p>Variables are equal when stage, index and name are, so a variable also serves in programs
 * derived from its own, such as samples and relaxations.
 */
public final class Variable implements Expression {
  private final int stage;
  private final int index;
  private final String name;
  private final double cost;
  private final double lowerBound;
  private final double upperBound;

  Variable(int stage, int index, String name, double cost, double lowerBound, double upperBound) {
    this.stage = stage;
    this.index = index;
    this.name = name;
    this.cost = cost;
    this.lowerBound = lowerBound;
    this.upperBound = upperBound;
    Parameter.cost(this).check(cost);
    Parameter.lowerBound(this).check(lowerBound);
    Parameter.upperBound(this).check(upperBound);
  }

  /** Returns the index of the stage, from 0. */
  public int stage() {
    return stage;
  }

  /** Returns the position among the stage's variables. */
  public int index() {
    return index;
  }

  /** Returns the name, which is unique within the stage. */
  public String name() {
    return name;
  }

  /** Returns the objective coefficient. */
  public double cost() {
    return cost;
  }

  /** Returns the lower bound, which may be infinite. */
  public double lowerBound() {
    return lowerBound;
  }

  /** Returns the upper bound, which may be infinite. */
  public double upperBound() {
    return upperBound;
  }

  @Override
  public Map<Variable, Double> terms() {
    return Map.of(this, 1.0);
  }

  @Override
  public double constant() {
    return 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Variable that
        && stage == that.stage
        && index == that.index
        && name.equals(that.name);
  }

  @Override
  public int hashCode() {
    return stage * 92_821 + index;
  }

  @Override
  public String toString() {
    return name;
  }
}
