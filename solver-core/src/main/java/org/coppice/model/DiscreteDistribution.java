package org.coppice.model;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** Finitely many joint outcomes. See {@link Distribution#discrete(List, double[])}. */
public final class DiscreteDistribution implements Distribution {
  private final List<Outcome> outcomes;
  private final double[] probabilities;
  private final double[] cumulative;
  private final List<Parameter> parameters;

  DiscreteDistribution(List<Outcome> given, double[] weights) {
    checkArgument(
        given.size() == weights.length,
        "there are %s outcomes but %s probabilities",
        given.size(),
        weights.length);
    List<Outcome> possible = new ArrayList<>();
    Set<Parameter> changed = new HashSet<>();
    probabilities = new double[weights.length];
    cumulative = new double[weights.length];
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      Probabilities.checkWeight(weights[k]);
      if (weights[k] > 0) {
        Outcome outcome = given.get(k);
        sum += weights[k];
        probabilities[possible.size()] = weights[k];
        cumulative[possible.size()] = sum;
        possible.add(outcome);
        for (int position = 0; position < outcome.size(); position++) {
          changed.add(outcome.parameter(position));
        }
      }
    }
    Probabilities.checkSum(sum, "a distribution");
    outcomes = List.copyOf(possible);
    parameters = ImmutableList.sortedCopyOf(changed);
  }

  static double[] equalWeights(int count) {
    checkArgument(count > 0, "a distribution needs at least one outcome");
    double[] weights = new double[count];
    Arrays.fill(weights, 1.0 / count);
    return weights;
  }

  /** Returns the outcomes of positive probability. */
  public List<Outcome> outcomes() {
    return outcomes;
  }

  /** Returns the probability of the outcome at a position in {@link #outcomes}. */
  public double probability(int position) {
    return probabilities[Objects.checkIndex(position, outcomes.size())];
  }

  @Override
  public Outcome quantile(double level) {
    int last = outcomes.size() - 1;
    int found = Arrays.binarySearch(cumulative, 0, last, level * cumulative[last]);
    return outcomes.get(found >= 0 ? found : -found - 1);
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public boolean alwaysSets(Parameter parameter) {
    return outcomes().stream().allMatch(outcome -> outcome.sets(parameter));
  }
}
