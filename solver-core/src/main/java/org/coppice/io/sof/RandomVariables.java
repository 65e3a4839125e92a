package org.coppice.io.sof;

import com.google.common.collect.Maps;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;

/** The random variables of one subproblem, and the parameters that depend on them. */
public final class RandomVariables {
  /** Those of a node that no file describes. */
  public static final RandomVariables NONE = new RandomVariables(List.of(), Map.of());

  private final List<String> names;
  private final Map<Parameter, Polynomial> parameters;

  RandomVariables(List<String> names, Map<Parameter, Polynomial> parameters) {
    this.names = names;
    this.parameters = parameters;
  }

  /** Returns the names. */
  public List<String> names() {
    return names;
  }

  /** Returns the parameters that follow from the values of some of them. */
  public Outcome at(Map<String, Double> values) {
    double[] support = support(values);
    Outcome.Builder outcome = Outcome.builder();
    parameters.forEach(
        (parameter, polynomial) -> {
          double value = polynomial.at(support);
          if (!Double.isNaN(value)) {
            outcome.set(parameter, value);
          }
        });
    return outcome.build();
  }

  /** Returns the parameters that depend on any of those that have values. */
  public List<Parameter> touchedBy(Map<String, Double> values) {
    int[] given =
        IntStream.range(0, names.size()).filter(k -> values.containsKey(names.get(k))).toArray();
    return List.copyOf(Maps.filterValues(parameters, one -> one.usesAny(given)).keySet());
  }

  /** Returns one that a parameter depends on, and that has no value. */
  public Optional<String> lackedBy(Parameter parameter, Map<String, Double> values) {
    Polynomial polynomial = parameters.getOrDefault(parameter, new Polynomial());
    return names.stream()
        .filter(name -> !values.containsKey(name) && polynomial.usesAny(names.indexOf(name)))
        .findFirst();
  }

  private double[] support(Map<String, Double> values) {
    double[] support = new double[names.size()];
    Arrays.setAll(support, k -> values.getOrDefault(names.get(k), Double.NaN));
    return support;
  }
}
