package org.coppice.flowcontrol;

import com.google.common.primitives.ImmutableDoubleArray;
import java.io.Serializable;

/** One number for all periods, or one for each. */
record Series(ImmutableDoubleArray values, boolean constant) implements Serializable {
  static Series of(double value) {
    return new Series(ImmutableDoubleArray.of(value), true);
  }

  static Series of(double[] values) {
    return new Series(ImmutableDoubleArray.copyOf(values), false);
  }

  double at(int period) {
    return values.get(constant ? 0 : period);
  }

  Series slice(int from, int to) {
    return constant ? this : new Series(values.subArray(from, to), false);
  }
}
