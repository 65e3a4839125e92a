package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;

import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One number of a stage that may be random: a right-hand side, a cost, a bound or an entry. */
public final class Parameter implements Comparable<Parameter>, Serializable {
  /** The roles that a number can have. */
  public enum Kind {
    /** A constraint's right-hand side. A range moves with it. */
    RHS,
    /** The width of an inequality's range. */
    RANGE,
    /** A variable's objective coefficient. */
    COST,
    /** A variable's lower bound. */
    LOWER_BOUND,
    /** A variable's upper bound. */
    UPPER_BOUND,
    /** A matrix entry. */
    COEFFICIENT,
    /** A stage's objective constant. */
    CONSTANT
  }

  /** How a value relates to the numbers that a constraint was written with. */
  private enum Reading {
    /** It replaces them all. */
    REPLACES,
    /** It is added to them. */
    ADDS,
    /** It has been added to them, and now replaces them without loss. */
    INCLUDES
  }

  private final Kind kind;
  private final Reading reading;
  private final int stage;
  private final @Nullable Constraint constraint;
  private final @Nullable Variable variable;

  Parameter(Kind kind, int stage, @Nullable Constraint constraint, @Nullable Variable variable) {
    this(kind, Reading.REPLACES, stage, constraint, variable);
  }

  private Parameter(
      Kind kind,
      Reading reading,
      int stage,
      @Nullable Constraint constraint,
      @Nullable Variable variable) {
    this.kind = kind;
    this.reading = reading;
    this.stage = stage;
    this.constraint = constraint;
    this.variable = variable;
  }

  /**
   * Returns a constraint's whole right-hand side. A value for it also replaces any constant within
   * the constraint's expressions; {@link #addedToRhs} keeps them.
   */
  public static Parameter rhs(Constraint constraint) {
    return new Parameter(Kind.RHS, constraint.stage(), constraint, null);
  }

  /**
   * Returns a term that is added to the right side of a constraint as it was written, so that
   * {@code volume + used - 200 = 0} becomes {@code volume + used - 200 = value}.
   *
   * <p>It is another way to set {@link #rhs}, and equals that parameter. Outcomes and distributions
   * list the whole right-hand side that results.
   */
  public static Parameter addedToRhs(Constraint constraint) {
    return new Parameter(Kind.RHS, Reading.ADDS, constraint.stage(), constraint, null);
  }

  /** Returns an inequality's range. */
  public static Parameter range(Constraint constraint) {
    checkArgument(
        constraint.relation() != Relation.EQUAL, "the equation %s has no range", constraint);
    return new Parameter(Kind.RANGE, constraint.stage(), constraint, null);
  }

  /** Returns a variable's objective coefficient. */
  public static Parameter cost(Variable variable) {
    return new Parameter(Kind.COST, variable.stage(), null, variable);
  }

  /** Returns a variable's lower bound. */
  public static Parameter lowerBound(Variable variable) {
    return new Parameter(Kind.LOWER_BOUND, variable.stage(), null, variable);
  }

  /** Returns a variable's upper bound. */
  public static Parameter upperBound(Variable variable) {
    return new Parameter(Kind.UPPER_BOUND, variable.stage(), null, variable);
  }

  /** Returns a matrix entry, which need not be among the constraint's terms. */
  public static Parameter coefficient(Constraint constraint, Variable variable) {
    checkArgument(
        variable.stage() <= constraint.stage(),
        "%s cannot use %s, a variable of a later stage",
        constraint,
        variable);
    return new Parameter(Kind.COEFFICIENT, constraint.stage(), constraint, variable);
  }

  /** Returns the objective constant of the stage with this index. */
  public static Parameter constant(int stage) {
    return new Parameter(Kind.CONSTANT, stage, null, null);
  }

  /** Returns the role of the number. */
  public Kind kind() {
    return kind;
  }

  /** Returns the index of the stage in which the number becomes known. */
  public int stage() {
    return stage;
  }

  /** Returns the constraint of a right-hand side, range or matrix entry. */
  public Constraint constraint() {
    if (constraint == null) {
      throw new IllegalStateException(this + " belongs to no constraint");
    }
    return constraint;
  }

  /** Returns the variable of a cost, bound or matrix entry. */
  public Variable variable() {
    if (variable == null) {
      throw new IllegalStateException(this + " belongs to no variable");
    }
    return variable;
  }

  boolean hasConstraint() {
    return constraint != null;
  }

  boolean hasVariable() {
    return variable != null;
  }

  /** Returns whether a value takes no account of the constants in its constraint. */
  boolean replacesConstants() {
    return kind == Kind.RHS && reading == Reading.REPLACES;
  }

  /** Returns what a value is counted from. */
  double origin() {
    return reading == Reading.ADDS ? constraint().rhs() : 0;
  }

  /** Returns the parameter whose values are counted from zero. */
  Parameter whole() {
    return reading == Reading.ADDS
        ? new Parameter(kind, Reading.INCLUDES, stage, constraint, variable)
        : this;
  }

  /**
   * Returns a value as one of {@link #whole()}. The sum is never -0.0, so equal values compare
   * equal.
   */
  double whole(double value) {
    check(value + origin());
    return value + origin() + 0.0;
  }

  void check(double value) {
    boolean valid =
        switch (kind) {
          case LOWER_BOUND -> value < Double.POSITIVE_INFINITY;
          case UPPER_BOUND -> value > Double.NEGATIVE_INFINITY;
          case RANGE -> value >= 0;
          default -> Double.isFinite(value);
        };
    if (!valid) {
      throw new IllegalArgumentException(this + " cannot be " + value);
    }
  }

  @Override
  public int compareTo(Parameter other) {
    int order = Integer.compare(stage, other.stage);
    if (order == 0) {
      order = kind.compareTo(other.kind);
    }
    if (order == 0 && constraint != null) {
      order = Integer.compare(constraint.index(), other.constraint().index());
    }
    if (order == 0 && variable != null) {
      order = Integer.compare(variable.stage(), other.variable().stage());
      return order != 0 ? order : Integer.compare(variable.index(), other.variable().index());
    }
    return order;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Parameter that && compareTo(that) == 0;
  }

  @Override
  public int hashCode() {
    int hash = 31 * kind.name().hashCode() + stage;
    return (hash * 8191 + Objects.hashCode(constraint)) * 8191 + Objects.hashCode(variable);
  }

  @Override
  public String toString() {
    return switch (kind) {
      case RHS -> "the right-hand side of " + constraint;
      case RANGE -> "the range of " + constraint;
      case COST -> "the cost of " + variable;
      case LOWER_BOUND -> "the lower bound of " + variable;
      case UPPER_BOUND -> "the upper bound of " + variable;
      case COEFFICIENT -> "the coefficient of " + variable + " in " + constraint;
      case CONSTANT -> "the objective constant of stage " + (stage + 1);
    };
  }
}
