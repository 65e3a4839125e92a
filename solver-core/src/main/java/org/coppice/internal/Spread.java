package org.coppice.internal;

import java.util.DoubleSummaryStatistics;

/** How far apart a scaling leaves a program's numbers of each kind, in binary digits. */
record Spread(double entries, double values, double costs) {
  /** Numbers that belong may widen a spread by this much. A residue adds about fifty. */
  private static final int LEEWAY = 16;

  /** Measures the scaling that has these exponents. */
  static Spread of(Magnitudes magnitudes, double[] row, double[] column) {
    DoubleSummaryStatistics entries = new DoubleSummaryStatistics();
    for (int k = 0; k < magnitudes.entries.size(); k++) {
      entries.accept(
          magnitudes.entries.getDouble(k)
              + row[magnitudes.entryRows.getInt(k)]
              + column[magnitudes.entryColumns.getInt(k)]);
    }
    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    DoubleSummaryStatistics costs = new DoubleSummaryStatistics();
    for (int i = 0; i < row.length; i++) {
      add(values, magnitudes.loose.get(i) ? 0 : magnitudes.rhs[i], row[i]);
    }
    for (int j = 0; j < column.length; j++) {
      add(values, magnitudes.loose.get(row.length + j) ? 0 : magnitudes.bounds[j], -column[j]);
      add(costs, magnitudes.costs[j], column[j]);
    }
    return new Spread(width(entries), width(values), width(costs));
  }

  /** Returns whether this is not much wider than another, in any kind. */
  boolean isLike(Spread other) {
    return entries <= other.entries + LEEWAY
        && values <= other.values + LEEWAY
        && costs <= other.costs + LEEWAY;
  }

  private static void add(DoubleSummaryStatistics exponents, double size, double added) {
    if (size > 0) {
      exponents.accept(Magnitudes.exponent(size) + added);
    }
  }

  private static double width(DoubleSummaryStatistics exponents) {
    return Math.max(0, exponents.getMax() - exponents.getMin());
  }
}
