package org.coppice.benders.integer.space;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Closed bounds on each component of a state. The arrays are not changed. */
public record Box(double[] lower, double[] upper) implements Serializable {
  /** Returns the box without limits. */
  public static Box everywhere(int dimension) {
    Box box = new Box(new double[dimension], new double[dimension]);
    Arrays.fill(box.lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(box.upper, Double.POSITIVE_INFINITY);
    return box;
  }

  /** Returns the box that holds one state. */
  public static Box at(double[] state) {
    return new Box(state, state);
  }

  public int dimension() {
    return lower.length;
  }

  public double width(int component) {
    return upper[component] - lower[component];
  }

  public boolean isEmpty() {
    return IntStream.range(0, dimension()).anyMatch(k -> lower[k] > upper[k]);
  }

  /** Returns the box with other limits on one component. */
  public Box with(int component, double low, double high) {
    Box other = new Box(lower.clone(), upper.clone());
    other.lower[component] = low;
    other.upper[component] = high;
    return other;
  }

  /** Returns the nearest point within the box. */
  public double[] clamp(double[] point) {
    double[] inside = new double[dimension()];
    Arrays.setAll(inside, k -> Math.max(lower[k], Math.min(upper[k], point[k])) + 0.0);
    return inside;
  }

  public Box intersect(Box other) {
    Box both = everywhere(dimension());
    Arrays.setAll(both.lower, k -> Math.max(lower[k], other.lower[k]));
    Arrays.setAll(both.upper, k -> Math.min(upper[k], other.upper[k]));
    return both;
  }

  /** Returns the least box that holds both. */
  Box hull(Box other) {
    Box either = everywhere(dimension());
    Arrays.setAll(either.lower, k -> Math.min(lower[k], other.lower[k]));
    Arrays.setAll(either.upper, k -> Math.max(upper[k], other.upper[k]));
    return either;
  }

  /** Returns the box without the limits that another passes. */
  Box openedTowards(Box other) {
    Box open = everywhere(dimension());
    Arrays.setAll(open.lower, k -> other.lower[k] < lower[k] ? open.lower[k] : lower[k]);
    Arrays.setAll(open.upper, k -> other.upper[k] > upper[k] ? open.upper[k] : upper[k]);
    return open;
  }

  boolean contains(Box other) {
    for (int k = 0; k < dimension(); k++) {
      if (other.lower[k] < lower[k] || other.upper[k] > upper[k]) {
        return false;
      }
    }
    return true;
  }
}
