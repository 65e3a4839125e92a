package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * One parameter, equal to {@code factor * X + offset} for a continuous random variable X. A program
 * that has one is sampled before it is solved.
 */
public final class ContinuousDistribution implements Distribution {
  /** The laws of X, and the meaning of their two arguments. */
  public enum Family {
    /** The lower and the upper end. */
    UNIFORM,
    /** The mean and the standard deviation. */
    NORMAL,
    /** The mean and the standard deviation of the logarithm. */
    LOG_NORMAL
  }

  private final Parameter parameter;
  private final Family family;
  private final double first;
  private final double second;
  private final double factor;
  private final double offset;

  ContinuousDistribution(
      Parameter parameter,
      Family family,
      double first,
      double second,
      double factor,
      double offset) {
    checkArgument(
        Double.isFinite(first + second + factor + offset),
        "the distribution of %s has an argument that is not finite",
        parameter);
    checkArgument(
        second >= (family == Family.UNIFORM ? first : 0),
        "the distribution of %s has a negative spread",
        parameter);
    this.parameter = parameter;
    this.family = family;
    this.first = first;
    this.second = second;
    this.factor = factor;
    this.offset = offset;
  }

  /** Returns the distribution of {@code factor * this + offset}. */
  public ContinuousDistribution affine(double factor, double offset) {
    return new ContinuousDistribution(
        parameter, family, first, second, factor * this.factor, factor * this.offset + offset);
  }

  /** Returns the law of X. */
  public Family family() {
    return family;
  }

  /** Returns the first argument of the law. */
  public double firstArgument() {
    return first;
  }

  /** Returns the second argument of the law. */
  public double secondArgument() {
    return second;
  }

  /** Returns what X is multiplied by. */
  public double factor() {
    return factor;
  }

  /** Returns what is added to the product. */
  public double offset() {
    return offset + parameter.origin();
  }

  /** Returns the parameter's expected value. */
  public double mean() {
    double mean =
        switch (family) {
          case UNIFORM -> (first + second) / 2;
          case NORMAL -> first;
          case LOG_NORMAL -> Math.exp(first + second * second / 2);
        };
    return factor * mean + offset();
  }

  @Override
  public Outcome quantile(double level) {
    double value =
        switch (family) {
          case UNIFORM -> first + level * (second - first);
          case NORMAL -> normalQuantile(level);
          case LOG_NORMAL -> Math.exp(normalQuantile(level));
        };
    return Outcome.of(parameter, factor * value + offset);
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(parameter.whole());
  }

  @Override
  public boolean alwaysSets(Parameter other) {
    return parameter.equals(other);
  }

  private double normalQuantile(double level) {
    return first + second * NormalDistribution.of(0, 1).inverseCumulativeProbability(level);
  }
}
