package org.coppice.io.scenarios;

import java.util.List;
import java.util.stream.DoubleStream;
import org.coppice.internal.Scaling;
import org.coppice.io.smps.MpsFile.Column;
import org.coppice.io.smps.MpsFile.Row;

/**
 * The numbers of a column or a row that would all change with its unit. Zero stands for none.
 *
 * @param entry its largest coefficient
 * @param limit its largest finite bound, or its right-hand side
 */
record Sizes(double entry, double cost, double limit) {
  /** One scaling suits numbers that are up to 2 to this power apart. */
  private static final int NEAR = 12;

  private static final int EXPONENTS_PER_CLASS = 4;

  static Sizes of(Column column, double largestEntry) {
    return new Sizes(
        largestEntry,
        Math.abs(column.cost()),
        largest(DoubleStream.of(column.lower(), column.upper())));
  }

  static Sizes of(Row row) {
    return new Sizes(largest(row.values().stream()), 0, largest(DoubleStream.of(row.rhs())));
  }

  /** Data often vary widely in one number. It takes two to show that one name has two units. */
  boolean suitNamesake(Sizes other) {
    return farApart(other) < 2;
  }

  /** Another name is given no such credit, unless only its limit is different. */
  boolean suitStranger(Sizes other) {
    return (entry == other.entry && cost == other.cost) || farApart(other) == 0;
  }

  /** Returns a key that is shared by about equal sizes. */
  List<Integer> roughly() {
    return List.of(classOf(entry), classOf(cost), classOf(limit));
  }

  private int farApart(Sizes other) {
    return farApart(entry, other.entry) + farApart(cost, other.cost) + farApart(limit, other.limit);
  }

  private static int farApart(double one, double other) {
    double least = Math.min(one, other);
    return least > 0 && Math.max(one, other) > Math.scalb(least, NEAR) ? 1 : 0;
  }

  private static int classOf(double size) {
    return Math.floorDiv(Math.getExponent(size), EXPONENTS_PER_CLASS);
  }

  private static double largest(DoubleStream numbers) {
    return numbers.map(Math::abs).filter(size -> size < Scaling.INFINITE).max().orElse(0);
  }
}
