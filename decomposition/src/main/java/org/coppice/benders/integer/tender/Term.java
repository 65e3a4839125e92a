package org.coppice.benders.integer.tender;

import java.io.Serializable;
import org.coppice.benders.integer.space.Box;
import org.coppice.internal.Tolerances;
import org.jspecify.annotations.Nullable;

/**
 * A term of the expected cost of the second stage, as a function of a few tenders. It has a
 * <em>link</em> to each, and two where it has been split into a rising and a falling side.
 */
sealed interface Term permits Staircase, Searched {
  /** Decisions of a term, as the cost that they have and the value that they need of each link. */
  record Point(double[] links, double cost) implements Serializable {}

  /**
   * The least of a term's cost plus the price of its links.
   *
   * @param bound the least that this can be: infinity if there is no point
   * @param best null if none was found that is of interest
   */
  record Priced(double bound, @Nullable Point best) implements Serializable {}

  /** Returns the tender of each link. */
  int[] tenders();

  /** Returns for each link 1 if more never costs, -1 if less never does, and otherwise 0. */
  int[] directions();

  /** Returns by how much a point may miss a tender's value, through rounding alone. */
  static double slack(double value) {
    return Tolerances.TENDER * (1 + Math.abs(value));
  }

  /** Returns a point as it can be used within a box of tenders, or null if it cannot. */
  default @Nullable Point within(Box box, Point point) {
    double[] links = point.links;
    for (int i = 0; i < links.length; i++) {
      double low = box.lower()[tenders()[i]];
      double high = box.upper()[tenders()[i]];
      double wanted = links[i] < low ? low : Math.min(links[i], high);
      if ((wanted - links[i]) * directions()[i] > 0) {
        links = links == point.links ? links.clone() : links;
        links[i] = wanted;
      } else if (Math.abs(wanted - links[i]) > slack(wanted)) {
        return null;
      }
    }
    return links == point.links ? point : new Point(links, point.cost);
  }
}
