package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row of one stage, over variables of that stage and of any earlier one. Constraints are equal
 * when stage, index and name are.
 */
public final class Constraint implements Serializable {
  private final int stage;
  private final int index;
  private final String name;
  private final Map<Variable, Double> terms;
  private final Relation relation;
  private final double rhs;
  private final double range;

  Constraint(int stage, int index, String name, Condition condition) {
    this.stage = stage;
    this.index = index;
    this.name = name;
    this.terms = condition.left.terms();
    this.relation = condition.relation;
    this.rhs = condition.rhs - condition.left.constant();
    this.range = condition.range;
    Parameter.rhs(this).check(rhs);
    checkArgument(range >= 0, "the range of %s is negative or not a number", name);
  }

  /** Returns the index of the stage, from 0. */
  public int stage() {
    return stage;
  }

  /** Returns the position among the stage's constraints. */
  public int index() {
    return index;
  }

  /** Returns the name, which is unique within the stage. */
  public String name() {
    return name;
  }

  /** Returns the coefficients of the left side. */
  public Map<Variable, Double> terms() {
    return terms;
  }

  /** Returns how the two sides compare. */
  public Relation relation() {
    return relation;
  }

  /** Returns the right-hand side, which includes any constant that was written on the left. */
  public double rhs() {
    return rhs;
  }

  /** Returns the width of the allowed interval: infinite for a plain inequality, 0 for equality. */
  public double range() {
    return range;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Constraint that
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
