package org.coppice.io.smps;

import org.coppice.io.common.Place;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;

/** A number of the core that a stoch file may change, and the parameter that it is in the model. */
final class Element {
  /** How a value in the stoch file combines with the core's. */
  enum Mode {
    REPLACE,
    ADD,
    MULTIPLY
  }

  final Parameter parameter;

  /** The value as the core file writes it. */
  final double written;

  /** For the range of an equation, the sign that says on which side it lies. Otherwise 0. */
  private final double side;

  Element(Parameter parameter, double written, double side) {
    this.parameter = parameter;
    this.written = written;
    this.side = side;
  }

  /** Returns the parameter's value in the stage template. */
  double base() {
    return toModel(written);
  }

  /** Returns the parameter's value when the stoch file gives {@code value}. */
  double value(Mode mode, double value, Cards cards) {
    double combined =
        switch (mode) {
          case REPLACE -> value;
          case ADD -> written + value;
          case MULTIPLY -> written * value;
        };
    if (combined * side < 0) {
      throw cards.error(parameter + " must keep the sign that it has in the core file");
    }
    double result = toModel(combined);
    if (!Double.isFinite(result)) {
      requireAllowed(result, cards.place());
    }
    return result;
  }

  private void requireAllowed(double value, Place place) {
    try {
      Outcome.of(parameter, value);
    } catch (IllegalArgumentException e) {
      throw place.error(parameter + " cannot be " + value);
    }
  }

  private double toModel(double value) {
    return switch (parameter.kind()) {
      case RHS -> Cards.asRhs(value);
      case RANGE -> Math.abs(Cards.asBound(value));
      case LOWER_BOUND, UPPER_BOUND -> Cards.asBound(value);
      // The first stage holds the core's constant, so the last holds only the change.
      case CONSTANT -> parameter.stage() == 0 ? -value : written - value;
      case COST, COEFFICIENT -> value;
    };
  }
}
