package org.coppice.model;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The variables and constraints that all nodes of one period share. */
public final class Stage implements Serializable {
  private final int index;
  private final String name;
  private final Map<String, Variable> variablesByName;
  private final Map<String, Constraint> constraintsByName;
  private final List<Variable> variables;
  private final List<Constraint> constraints;
  private final BitSet integers;
  private final BitSet auxiliaries;
  private final double constant;
  private final double discount;
  private final List<Parameter> randomParameters;
  final Map<String, Variable> initialState;
  final List<String> warnings;
  final Map<Variable, Variable> copies;
  private final List<CurveTerm> curveTerms;
  private final List<PriceTerm> priceTerms;
  private final List<Exogenous> exogenous;
  private final List<ChanceConstraint> chanceConstraints;

  Stage(StageBuilder source) {
    initialState = ImmutableMap.copyOf(source.initialState);
    warnings = List.copyOf(source.warnings);
    copies = ImmutableMap.copyOf(source.copies);
    curveTerms = List.copyOf(source.curveTerms);
    priceTerms = List.copyOf(source.priceTerms);
    exogenous = List.copyOf(source.exogenous);
    chanceConstraints = List.copyOf(source.chanceConstraints);
    discount = source.discount;
    index = source.index;
    name = source.name;
    variablesByName = ImmutableMap.copyOf(source.variables);
    constraintsByName = ImmutableMap.copyOf(source.constraints);
    variables = List.copyOf(source.variables.values());
    constraints = List.copyOf(source.constraints.values());
    integers = (BitSet) source.integers.clone();
    auxiliaries = (BitSet) source.auxiliaries.clone();
    constant = source.constant;
    randomParameters = ImmutableList.sortedCopyOf(source.randomParameters);
  }

  /** Returns the position in the program, from 0. */
  public int index() {
    return index;
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Returns what a sentence calls it: its name, after the word "stage" unless that is in it. */
  public String title() {
    return title(name);
  }

  static String title(String stageName) {
    return stageName.regionMatches(true, 0, "stage", 0, "stage".length())
        ? stageName
        : "stage " + stageName;
  }

  /** Returns the variables, by index. */
  public List<Variable> variables() {
    return variables;
  }

  /** Returns the constraints, by index. */
  public List<Constraint> constraints() {
    return constraints;
  }

  /** Returns the variable with this name, or throws {@link IllegalArgumentException}. */
  public Variable variable(String variableName) {
    return find(variablesByName, "variable", variableName);
  }

  /** Returns the constraint with this name, or throws {@link IllegalArgumentException}. */
  public Constraint constraint(String constraintName) {
    return find(constraintsByName, "constraint", constraintName);
  }

  /** Returns whether a variable of this stage must take whole values. */
  public boolean isInteger(Variable variable) {
    return variable.stage() == index && integers.get(variable.index());
  }

  /**
   * Returns whether a variable of this stage is no decision, but there to carry a value: a copy of
   * the state, or a square of a quadratic term. Reports leave it out. It is solved like any other.
   */
  public boolean isAuxiliary(Variable variable) {
    return variable.stage() == index && auxiliaries.get(variable.index());
  }

  /** Returns whether any variable must take whole values. */
  public boolean hasIntegers() {
    return !integers.isEmpty();
  }

  /** Returns the functions that tie variables together, the squares of quadratic terms included. */
  public List<CurveTerm> curveTerms() {
    return curveTerms;
  }

  /** Returns the products in the objective that have a price as one factor. */
  public List<PriceTerm> priceTerms() {
    return priceTerms;
  }

  /**
   * Returns the variables that no decision affects, each after those that it follows from. They are
   * sought only in a program that has price terms.
   */
  public List<Exogenous> exogenous() {
    return exogenous;
  }

  /** Returns whether there is no curve term and no price term. */
  public boolean isLinear() {
    return curveTerms.isEmpty() && priceTerms.isEmpty();
  }

  /** Returns the sets of constraints that need not hold in every outcome. */
  public List<ChanceConstraint> chanceConstraints() {
    return chanceConstraints;
  }

  /** Returns a new map with the variables of each constraint whose coefficient is not always 0. */
  public Map<Constraint, List<Variable>> variablesByConstraint() {
    Map<Constraint, List<Variable>> rows = new LinkedHashMap<>();
    for (Constraint row : constraints) {
      rows.put(row, new ArrayList<>(Maps.filterValues(row.terms(), value -> value != 0).keySet()));
    }
    for (Parameter parameter : randomParameters) {
      if (parameter.kind() == Parameter.Kind.COEFFICIENT && baseValue(parameter) == 0) {
        requireNonNull(rows.get(parameter.constraint())).add(parameter.variable());
      }
    }
    return rows;
  }

  /** Returns the stage's objective at some values of its variables, before any discount. */
  public double objective(Outcome outcome, ToDoubleFunction<Variable> values) {
    double sum = outcome.valueOr(Parameter.constant(index), constant);
    for (Variable variable : variables) {
      sum +=
          outcome.valueOr(Parameter.cost(variable), variable.cost())
              * values.applyAsDouble(variable);
    }
    for (PriceTerm term : priceTerms) {
      sum +=
          term.factor()
              * values.applyAsDouble(term.price())
              * values.applyAsDouble(term.quantity());
    }
    return sum;
  }

  /** Returns the objective constant. */
  public double constant() {
    return constant;
  }

  /**
   * Returns the factor by which this stage's costs and constant count in the objective. It is 1 in
   * a program with a cycle, whose discounts are in its transitions.
   */
  public double discount() {
    return discount;
  }

  /** Returns the parameters that nodes change, here or in the program this one derives from. */
  public List<Parameter> randomParameters() {
    return randomParameters;
  }

  /** Returns the value that a parameter of this stage has unless a node changes it. */
  public double baseValue(Parameter parameter) {
    if (parameter.stage() != index) {
      throw new IllegalArgumentException(parameter + " is not in " + title());
    }
    return switch (parameter.kind()) {
      case RHS -> constraints.get(parameter.constraint().index()).rhs() - parameter.origin();
      case RANGE -> constraints.get(parameter.constraint().index()).range();
      case COST -> variables.get(parameter.variable().index()).cost();
      case LOWER_BOUND -> variables.get(parameter.variable().index()).lowerBound();
      case UPPER_BOUND -> variables.get(parameter.variable().index()).upperBound();
      case COEFFICIENT ->
          constraints
              .get(parameter.constraint().index())
              .terms()
              .getOrDefault(parameter.variable(), 0.0);
      case CONSTANT -> constant;
    };
  }

  @Override
  public String toString() {
    return name;
  }

  private <T> T find(Map<String, T> byName, String kind, String wanted) {
    T found = byName.get(wanted);
    if (found == null) {
      throw new IllegalArgumentException(title() + " has no " + kind + " " + wanted);
    }
    return found;
  }
}
