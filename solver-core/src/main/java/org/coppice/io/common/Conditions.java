package org.coppice.io.common;

import org.coppice.model.Condition;
import org.coppice.model.Expression;
import org.coppice.model.Relation;

/** Makes a constraint of a row as a file has it. */
public final class Conditions {
  private Conditions() {}

  /** Compares an expression with a right-hand side. An equation has no use for the range. */
  public static Condition of(Expression left, Relation relation, double rhs, double range) {
    return switch (relation) {
      case EQUAL -> left.equalTo(rhs);
      case AT_LEAST -> left.atLeast(rhs).withRange(range);
      case AT_MOST -> left.atMost(rhs).withRange(range);
    };
  }
}
