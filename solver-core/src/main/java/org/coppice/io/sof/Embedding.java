package org.coppice.io.sof;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.io.common.Place;
import org.coppice.model.Constraint;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Variable;

/**
 * How one subproblem sits in its stage's template.
 *
 * @param variables by their names in the file
 * @param constraints by their names in the file, and the rows that bring the states in
 * @param differences what turns the template into the subproblem
 * @param random the parameters that depend on the random variables
 */
record Embedding(
    Subproblem subproblem,
    Map<String, Variable> variables,
    Map<String, Constraint> constraints,
    Outcome differences,
    Map<Parameter, Polynomial> random) {

  /** Returns the random parameters at one realization. */
  Outcome drawn(double[] support, Place place) {
    Outcome.Builder outcome = Outcome.builder();
    random.forEach(
        (parameter, polynomial) -> {
          double value = polynomial.at(support);
          if (!Double.isFinite(value)) {
            throw place.error(parameter + " cannot be " + value);
          }
          outcome.set(parameter, value);
        });
    return outcome.build();
  }

  RandomVariables randomVariables() {
    return new RandomVariables(List.copyOf(subproblem.randomVariables.keySet()), random);
  }

  /** Returns the random variables by name. */
  Map<String, Double> named(double[] support) {
    Map<String, Double> values = new LinkedHashMap<>();
    subproblem.randomVariables.forEach((name, index) -> values.put(name, support[index]));
    return values;
  }
}
