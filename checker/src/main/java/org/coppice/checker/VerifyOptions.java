package org.coppice.checker;

import java.util.OptionalDouble;

/** The settings of a {@link Verifier}. Immutable. */
public final class VerifyOptions {
  private static final VerifyOptions DEFAULTS = new VerifyOptions(1e-5, OptionalDouble.empty());

  private final double gap;
  private final OptionalDouble box;

  private VerifyOptions(double gap, OptionalDouble box) {
    this.gap = gap;
    this.box = box;
  }

  /** Returns a gap of 1e-5, and a box that is chosen from the program's magnitudes. */
  public static VerifyOptions defaults() {
    return DEFAULTS;
  }

  /** Sets the relative gap at which the derived bounds have met. */
  public VerifyOptions withGap(double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException("the gap must be a number from 0, not " + value);
    }
    return new VerifyOptions(value, box);
  }

  /** Sets the B in {@code |x| <= B}, which is assumed where no better bound can be derived. */
  public VerifyOptions withBox(double size) {
    if (!(size > 0)) {
      throw new IllegalArgumentException("the box must be a number above 0, not " + size);
    }
    return new VerifyOptions(gap, OptionalDouble.of(size));
  }

  /** Returns the relative gap at which the derived bounds have met. */
  public double gap() {
    return gap;
  }

  /** Returns the size of the box, if one was set. An infinite one assumes nothing. */
  public OptionalDouble box() {
    return box;
  }
}
