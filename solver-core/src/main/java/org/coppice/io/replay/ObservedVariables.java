package org.coppice.io.replay;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.coppice.internal.ExogenousValues;
import org.coppice.model.Constraint;
import org.coppice.model.Exogenous;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.Variable;

/**
 * The variables of a stage that no decision affects, such as the inflow of an autoregression. To
 * observe one is to learn the random bounds or right-hand side that gave it its value.
 */
public final class ObservedVariables {
  private final Stage stage;
  private final List<Exogenous> exogenous;
  private final Set<Parameter> random;
  private final Map<Constraint, List<Variable>> rows;
  private final Set<String> names = new LinkedHashSet<>();

  /** Takes a stage's exogenous variables, each after those that it follows from. */
  public ObservedVariables(Stage stage, List<Exogenous> exogenous) {
    this.stage = stage;
    this.exogenous = exogenous;
    random = new HashSet<>(stage.randomParameters());
    rows = exogenous.isEmpty() ? Map.of() : stage.variablesByConstraint();
    for (Exogenous one : exogenous) {
      Constraint row = one.equation();
      boolean drawn =
          random.contains(row != null ? Parameter.rhs(row) : Parameter.lowerBound(one.variable()));
      if (drawn) {
        names.add(one.variable().name());
      }
    }
  }

  /** Returns the names of those that can be observed. */
  public Set<String> names() {
    return names;
  }

  /**
   * Returns the parameters at which the observed variables have their values.
   *
   * @param typical values for all random parameters. Any coefficients will do for an observed
   *     variable's equation, because its right-hand side makes up for them.
   * @param earlier the exogenous variables of earlier stages, and NaN for the others
   */
  public Outcome explain(
      Map<String, Double> observed, Outcome typical, ToDoubleFunction<Variable> earlier) {
    Outcome.Builder cause = Outcome.builder();
    evaluate(observed, typical, earlier, cause);
    return cause.build();
  }

  /** Returns the values of the exogenous variables in an outcome, and NaN for the others. */
  public ToDoubleFunction<Variable> values(Outcome outcome, ToDoubleFunction<Variable> earlier) {
    Map<Variable, Double> values = evaluate(Map.of(), outcome, earlier, Outcome.builder());
    return variable -> values.getOrDefault(variable, Double.NaN);
  }

  private Map<Variable, Double> evaluate(
      Map<String, Double> observed,
      Outcome outcome,
      ToDoubleFunction<Variable> earlier,
      Outcome.Builder cause) {
    Map<Variable, Double> values = new HashMap<>();
    ToDoubleFunction<Variable> known =
        other ->
            other.stage() < stage.index()
                ? earlier.applyAsDouble(other)
                : values.getOrDefault(other, 0.0);
    for (Exogenous one : exogenous) {
      Variable variable = one.variable();
      Constraint row = one.equation();
      Double seen = names.contains(variable.name()) ? observed.get(variable.name()) : null;
      if (seen != null) {
        values.put(variable, seen);
        if (row == null) {
          cause.fix(variable, seen);
        } else {
          explain(variable, row, outcome, known, cause);
        }
      } else {
        values.put(variable, ExogenousValues.of(one, stage, outcome, this::sourcesOf, known));
      }
    }
    return values;
  }

  private void explain(
      Variable variable,
      Constraint row,
      Outcome outcome,
      ToDoubleFunction<Variable> known,
      Outcome.Builder cause) {
    double rhs = activity(row, outcome, known);
    checkArgument(!Double.isNaN(rhs), "%s depends on a decision, so it cannot be given", variable);
    cause.set(Parameter.rhs(row), rhs);
    for (Variable other : sourcesOf(row)) {
      Parameter entry = Parameter.coefficient(row, other);
      if (random.contains(entry)) {
        cause.set(entry, number(outcome, entry));
      }
    }
  }

  private double activity(Constraint row, Outcome outcome, ToDoubleFunction<Variable> known) {
    double sum = 0;
    for (Variable variable : sourcesOf(row)) {
      sum += number(outcome, Parameter.coefficient(row, variable)) * known.applyAsDouble(variable);
    }
    return sum;
  }

  private List<Variable> sourcesOf(Constraint row) {
    return requireNonNull(rows.get(row));
  }

  private double number(Outcome outcome, Parameter parameter) {
    return outcome.valueOr(parameter, stage.baseValue(parameter));
  }
}
