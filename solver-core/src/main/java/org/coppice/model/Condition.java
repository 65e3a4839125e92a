package org.coppice.model;

import static com.google.common.base.Preconditions.checkState;

/** An equation or inequality that is not yet part of a stage. {@link Expression} makes them. */
public final class Condition {
  final Expression left;
  final Relation relation;
  final double rhs;
  final double range;

  Condition(Expression left, Relation relation, double rhs, double range) {
    this.left = left;
    this.relation = relation;
    this.rhs = rhs;
    this.range = range;
  }

  /** Bounds an inequality on its other side too, {@code range} away from the right-hand side. */
  public Condition withRange(double range) {
    checkState(relation != Relation.EQUAL, "an equation has no range");
    return new Condition(left, relation, rhs, range);
  }
}
