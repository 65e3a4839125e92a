package org.coppice.cli.workshop;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.coppice.cli.report.Table;
import org.coppice.cli.report.Text;

/** Rates and stocks as people read them. Files and JSON keep their full precision. */
final class Quantities {
  private static final int DIGITS = 6;
  private static final int ROUGH_DIGITS = 3;

  /** Below this, a quantity is the LP solver's rounding. */
  private static final double NOISE = 1e-9;

  private Quantities() {}

  static double of(Map<String, Double> quantities, String name) {
    return requireNonNull(quantities.get(name), name);
  }

  static double clean(double value) {
    return Math.abs(value) < NOISE ? 0 : value;
  }

  static String text(double value) {
    return Text.number(clean(value), DIGITS);
  }

  /** Returns a quantity that comes from a search or an unproved policy. */
  static Table.Figure roughly(double value) {
    return new Table.Figure(Text.number(clean(value), ROUGH_DIGITS));
  }

  static Table.Figure shown(double value) {
    return new Table.Figure(text(value));
  }

  static Table.Figure shown(Map<String, Double> quantities, String name) {
    return shown(of(quantities, name));
  }
}
