package org.coppice.io.smps;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import org.coppice.io.common.Place;
import org.coppice.io.common.Warnings;
import org.coppice.io.smps.Core.Column;

/** The meaning of each bound type. */
final class Bounds {
  private Bounds() {}

  static boolean needsValue(String type, Cards cards) {
    return switch (type) {
      case "UP", "LO", "FX", "LI", "UI" -> true;
      case "FR", "MI", "PL", "BV", "SC", "SI" -> false;
      default -> throw cards.error("unknown bound type " + cards.field(0));
    };
  }

  static void apply(String type, double value, Column column, Cards cards) {
    switch (type) {
      case "UP", "UI" -> column.upper = value;
      case "LO", "LI" -> set(column, value, column.upper);
      case "FX" -> set(column, value, value);
      case "FR" -> set(column, NEGATIVE_INFINITY, POSITIVE_INFINITY);
      case "MI" -> set(column, NEGATIVE_INFINITY, column.upper);
      case "PL" -> column.upper = POSITIVE_INFINITY;
      case "BV" -> set(column, 0, 1);
      default -> {
        column.semiContinuous = true;
        column.upper = value == 0 ? POSITIVE_INFINITY : value;
      }
    }
    column.integer |=
        type.equals("BV") || type.equals("LI") || type.equals("UI") || type.equals("SI");
    column.boundLine = cards.line();
    if (column.lower == POSITIVE_INFINITY || column.upper == NEGATIVE_INFINITY) {
      throw cards.error("the " + type + " bound of " + column.name + " cannot be " + value);
    }
  }

  /** Applies the conventions that depend on all of a column's bounds. */
  static void settle(Column column, Core core, Warnings warnings) {
    Place place = new Place(core.file, Math.max(column.line, column.boundLine));
    if (column.upper < 0 && !column.lowerGiven) {
      column.lower = NEGATIVE_INFINITY;
      warnings.add(
          "negative upper bound",
          place,
          column.name
              + " has a negative upper bound and no lower bound, which is taken as minus"
              + " infinity; some readers keep 0");
    }
    if (column.integer && column.boundLine == 0) {
      warnings.add(
          "integer without bounds",
          place,
          "the integer column "
              + column.name
              + " has no bounds, and is taken as unbounded above; some readers make it binary");
    }
    column.semiContinuous &= column.lower > 0 || column.upper < 0;
    if (column.semiContinuous && Double.isInfinite(column.upper - column.lower)) {
      throw place.error("the semi-continuous column " + column.name + " needs finite bounds");
    }
  }

  private static void set(Column column, double lower, double upper) {
    column.lower = lower;
    column.upper = upper;
    column.lowerGiven = true;
  }
}
