package org.coppice.internal;

import org.coppice.lp.LinearProgram;

/**
 * Measures how infeasible an LP is: the least total by which its rows must be stretched.
 *
 * <p>That amount is convex in the rows' bounds, and the duals are its slope. So they give both a
 * feasibility cut and the rows in conflict, also where the back end has no dual ray to offer.
 */
public final class Elastic {
  /** Duals above this size mark a row as part of the conflict. */
  public static final double INVOLVED = 1e-9;

  private Elastic() {}

  /** Returns the LP with two slacks a row as its only costs, and no integer columns. */
  public static LinearProgram of(LinearProgram lp) {
    return of(lp, 0);
  }

  /** Returns the same, but the rows before {@code firstElastic} must hold as they are. */
  public static LinearProgram of(LinearProgram lp, int firstElastic) {
    LinearProgram.Builder elastic = LinearProgram.builder();
    for (int j = 0; j < lp.columnCount(); j++) {
      elastic.addColumn(0, lp.lowerBound(j), lp.upperBound(j));
    }
    for (int row = 0; row < lp.rowCount(); row++) {
      for (int entry = lp.rowStart(row); entry < lp.rowStart(row + 1); entry++) {
        elastic.addEntry(lp.entryColumn(entry), lp.entryValue(entry));
      }
      if (row >= firstElastic && Double.isFinite(lp.rowLowerBound(row))) {
        elastic.addEntry(elastic.addColumn(1, 0, Double.POSITIVE_INFINITY), 1);
      }
      if (row >= firstElastic && Double.isFinite(lp.rowUpperBound(row))) {
        elastic.addEntry(elastic.addColumn(1, 0, Double.POSITIVE_INFINITY), -1);
      }
      elastic.endRow(lp.rowLowerBound(row), lp.rowUpperBound(row));
    }
    return elastic.build();
  }

  /** Returns a column whose bounds cross, which no stretching of rows can mend; or else -1. */
  public static int crossedColumn(LinearProgram lp) {
    for (int j = 0; j < lp.columnCount(); j++) {
      if (lp.lowerBound(j) > lp.upperBound(j)) {
        return j;
      }
    }
    return -1;
  }
}
