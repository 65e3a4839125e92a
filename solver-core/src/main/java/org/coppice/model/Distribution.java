package org.coppice.model;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Random parameters of one stage, independent of the past and of all other distributions. */
public sealed interface Distribution extends Serializable
    permits DiscreteDistribution, ContinuousDistribution {
  /** Returns the outcome at which the cumulative probability reaches {@code level}, in (0, 1). */
  Outcome quantile(double level);

  /** Returns the parameters that some outcome changes, in order. */
  List<Parameter> parameters();

  /** Returns whether every outcome changes a parameter, so that its template value never counts. */
  boolean alwaysSets(Parameter parameter);

  /** Returns a parameter that takes each value with the probability at the same position. */
  static DiscreteDistribution discrete(
      Parameter parameter, double[] values, double[] probabilities) {
    List<Outcome> outcomes = new ArrayList<>();
    for (double value : values) {
      outcomes.add(Outcome.of(parameter, value));
    }
    return discrete(outcomes, probabilities);
  }

  /**
   * Returns joint outcomes with the probabilities at the same positions. Probabilities are used as
   * given, and must add up to 1 within 0.02. Outcomes of probability zero are dropped.
   */
  static DiscreteDistribution discrete(List<Outcome> outcomes, double[] probabilities) {
    return new DiscreteDistribution(outcomes, probabilities);
  }

  /** Returns a parameter that takes each value with the same probability. */
  static DiscreteDistribution equallyLikely(Parameter parameter, double... values) {
    return discrete(parameter, values, DiscreteDistribution.equalWeights(values.length));
  }

  /** Returns joint outcomes that all have the same probability. */
  static DiscreteDistribution equallyLikely(List<Outcome> outcomes) {
    return discrete(outcomes, DiscreteDistribution.equalWeights(outcomes.size()));
  }

  /**
   * Returns parameters that move together.
   *
   * @param rows one for each outcome, with a value for each parameter
   * @param probabilities one for each row
   */
  static DiscreteDistribution joint(
      List<Parameter> parameters, double[][] rows, double[] probabilities) {
    return discrete(
        Arrays.stream(rows).map(row -> Outcome.of(parameters, row)).toList(), probabilities);
  }

  /** Returns parameters that move together, with the same probability for each row of values. */
  static DiscreteDistribution joint(List<Parameter> parameters, double[][] rows) {
    return joint(parameters, rows, DiscreteDistribution.equalWeights(rows.length));
  }

  /** Returns a parameter that is uniform between two values. */
  static ContinuousDistribution uniform(Parameter parameter, double lower, double upper) {
    return new ContinuousDistribution(
        parameter, ContinuousDistribution.Family.UNIFORM, lower, upper, 1, 0);
  }

  /** Returns a normal parameter. */
  static ContinuousDistribution normal(Parameter parameter, double mean, double standardDeviation) {
    return new ContinuousDistribution(
        parameter, ContinuousDistribution.Family.NORMAL, mean, standardDeviation, 1, 0);
  }

  /** Returns a parameter whose logarithm is normal with mean mu and standard deviation sigma. */
  static ContinuousDistribution logNormal(Parameter parameter, double mu, double sigma) {
    return new ContinuousDistribution(
        parameter, ContinuousDistribution.Family.LOG_NORMAL, mu, sigma, 1, 0);
  }
}
