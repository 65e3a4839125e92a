package org.coppice.model;

/** How a constraint's left side compares with its right-hand side. */
public enum Relation {
  /** {@code rhs - range <= left <= rhs}. */
  AT_MOST,
  /** {@code rhs <= left <= rhs + range}. */
  AT_LEAST,
  /** {@code left = rhs}. */
  EQUAL;

  /** Returns the least value that the left side may take. */
  public double lower(double rhs, double range) {
    return this == AT_MOST ? rhs - range : rhs;
  }

  /** Returns the greatest value that the left side may take. */
  public double upper(double rhs, double range) {
    return this == AT_LEAST ? rhs + range : rhs;
  }
}
