package org.coppice.io.sof;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.coppice.io.common.UniqueNames;
import org.coppice.model.Constraint;
import org.coppice.model.CurveTerm;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.PriceTerm;
import org.coppice.model.Relation;
import org.coppice.model.Stage;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * A stage in the terms of StochOptFormat, where randomness enters only through random variables. So
 * a random bound or range becomes a row, and one that is sometimes infinite becomes a row whose
 * coefficients are then zero.
 */
final class StageModel {
  /** A constant, or else a random variable. */
  record Amount(double constant, @Nullable String randomVariable) {}

  /** {@code lower <= terms - rhs <= upper}, for constant ends. */
  record Row(
      String name,
      Map<String, Amount> terms,
      List<Product> products,
      Amount rhs,
      double lower,
      double upper) {}

  /** The term {@code factor * first * second}. */
  record Product(double factor, String first, String second) {}

  record Bounds(String variable, double lower, double upper) {}

  private record Source(boolean random, ToDoubleFunction<Outcome> value) {}

  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Source UNIT = new Source(false, outcome -> 1);

  final List<String> variables = new ArrayList<>();
  final Map<String, ToDoubleFunction<Outcome>> randomVariables = new LinkedHashMap<>();
  final Map<String, Subproblem.State> states = new LinkedHashMap<>();
  final List<String> integers = new ArrayList<>();
  final List<Bounds> bounds = new ArrayList<>();
  final List<Row> rows = new ArrayList<>();
  final Map<String, Amount> costs = new LinkedHashMap<>();
  final List<Product> products = new ArrayList<>();
  final Amount constant;

  private final Stage stage;
  private final List<Node> nodes;
  private final Outcome sample;
  private final Set<Parameter> varying = new HashSet<>();
  private final Set<Parameter> sometimesInfinite = new HashSet<>();
  private final Map<Variable, String> names = new HashMap<>();
  private final UniqueNames variableNames = new UniqueNames();
  private final UniqueNames rowNames = new UniqueNames();

  /** The plain squares are the variables that stand for a fixed cost times a square. */
  StageModel(Stage stage, List<Node> nodes, StateSlots slots, Set<Variable> plainSquares) {
    this.stage = stage;
    this.nodes = nodes;
    sample = nodes.get(0).outcome(0);
    nodes.forEach(this::survey);
    stage.variables().forEach(variable -> names.put(variable, declare(variable.name())));
    for (int slot = 0; slot < slots.count; slot++) {
      addState(
          slots.name(slot), slots.after(stage.index() - 1, slot), slots.after(stage.index(), slot));
    }
    for (int slot = 0; slot < slots.count; slot++) {
      passOn(slots.after(stage.index(), slot), requireNonNull(states.get(slots.name(slot))).out());
    }
    Map<Constraint, Set<Variable>> entries = new LinkedHashMap<>();
    stage.constraints().forEach(row -> entries.put(row, new LinkedHashSet<>(row.terms().keySet())));
    for (Parameter parameter : stage.randomParameters()) {
      if (parameter.kind() == Parameter.Kind.COEFFICIENT) {
        requireNonNull(entries.get(parameter.constraint())).add(parameter.variable());
      }
    }
    entries.forEach(this::addConstraint);
    stage.variables().forEach(this::addVariable);
    stage.curveTerms().forEach(term -> addSquare(term, plainSquares.contains(term.value())));
    for (PriceTerm term : stage.priceTerms()) {
      products.add(new Product(term.factor(), nameOf(term.price()), nameOf(term.quantity())));
    }
    constant = amount("constant", source(Parameter.constant(stage.index())));
  }

  private String nameOf(Variable variable) {
    return requireNonNull(names.get(variable));
  }

  private void addSquare(CurveTerm term, boolean plain) {
    checkArgument(
        term.curve().isSquare(), "StochOptFormat cannot hold the function %s", term.value());
    String value = nameOf(term.value());
    String argument = nameOf(term.argument());
    if (plain) {
      products.add(new Product(requireNonNull(costs.remove(value)).constant(), argument, argument));
      variables.remove(value);
      bounds.removeIf(one -> one.variable().equals(value));
    } else {
      rows.add(
          new Row(
              rowNames.claim(value),
              Map.of(value, new Amount(-1, null)),
              List.of(new Product(1, argument, argument)),
              new Amount(0, null),
              -INFINITY,
              0));
    }
  }

  /** Finds what varies within the stage, without going through all joint outcomes. */
  private void survey(Node node) {
    Outcome first = node.outcome(0);
    for (Parameter parameter : stage.randomParameters()) {
      observe(parameter, valueIn(first, parameter));
    }
    for (var distribution : node.distributions()) {
      for (Outcome outcome : ((DiscreteDistribution) distribution).outcomes()) {
        for (Parameter parameter : distribution.parameters()) {
          observe(parameter, outcome.valueOr(parameter, valueIn(node.data(), parameter)));
        }
      }
    }
  }

  private void observe(Parameter parameter, double value) {
    if (value != valueIn(sample, parameter)) {
      varying.add(parameter);
    }
    if (Double.isInfinite(value)) {
      sometimesInfinite.add(parameter);
    }
  }

  private double valueIn(Outcome outcome, Parameter parameter) {
    return outcome.valueOr(parameter, stage.baseValue(parameter));
  }

  private Source source(Parameter parameter) {
    return new Source(varying.contains(parameter), outcome -> valueIn(outcome, parameter));
  }

  private Amount amount(String name, Source source) {
    if (!source.random) {
      return new Amount(source.value.applyAsDouble(sample), null);
    }
    String declared = declare(name);
    randomVariables.put(declared, source.value);
    return new Amount(0, declared);
  }

  private String declare(String wanted) {
    String name = variableNames.claim(wanted);
    variables.add(name);
    return name;
  }

  private void addState(String state, @Nullable Variable before, @Nullable Variable after) {
    String in = declare((before != null ? before.name() : state) + ".in");
    if (before != null) {
      names.put(before, in);
    }
    boolean decidedHere = after != null && after.stage() == stage.index();
    String out = decidedHere ? nameOf(requireNonNull(after)) : declare(state + ".out");
    states.put(state, new Subproblem.State(in, out));
    if (after == null) {
      bounds.add(new Bounds(out, 0, 0));
    }
  }

  private void passOn(@Nullable Variable held, String out) {
    if (held != null && held.stage() != stage.index()) {
      Map<String, Amount> terms = new LinkedHashMap<>();
      terms.put(out, new Amount(1, null));
      terms.put(nameOf(held), new Amount(-1, null));
      rows.add(new Row(rowNames.claim(out), terms, List.of(), new Amount(0, null), 0, 0));
    }
  }

  private void addVariable(Variable variable) {
    String name = nameOf(variable);
    costs.put(name, amount(name + ".cost", source(Parameter.cost(variable))));
    if (stage.isInteger(variable)) {
      integers.add(name);
    }
    Parameter lower = Parameter.lowerBound(variable);
    if (varying.contains(lower) && nodes.stream().allMatch(node -> node.fixes(variable))) {
      // Two inequalities would hide that no decision affects it.
      addRow(name + ".fixed", Map.of(name, UNIT), source(lower), Relation.EQUAL, 0);
      return;
    }
    bounds.add(
        new Bounds(
            name,
            fixedBound(name, ".lower", lower, Relation.AT_LEAST),
            fixedBound(name, ".upper", Parameter.upperBound(variable), Relation.AT_MOST)));
  }

  /** Returns the part of a bound that is constant, after making a row of one that is not. */
  private double fixedBound(String name, String suffix, Parameter bound, Relation relation) {
    if (!varying.contains(bound)) {
      return valueIn(sample, bound);
    }
    addSide(
        name + suffix,
        Map.of(name, UNIT),
        source(bound),
        relation,
        sometimesInfinite.contains(bound));
    return relation == Relation.AT_LEAST ? -INFINITY : INFINITY;
  }

  private void addConstraint(Constraint row, Set<Variable> used) {
    Map<String, Source> terms = new LinkedHashMap<>();
    for (Variable variable : used) {
      terms.put(nameOf(variable), source(Parameter.coefficient(row, variable)));
    }
    Source rhs = source(Parameter.rhs(row));
    Relation relation = row.relation();
    if (relation == Relation.EQUAL || !varying.contains(Parameter.range(row))) {
      double range = relation == Relation.EQUAL ? 0 : valueIn(sample, Parameter.range(row));
      addRow(row.name(), terms, rhs, relation, range);
      return;
    }
    Parameter range = Parameter.range(row);
    double sign = relation == Relation.AT_LEAST ? 1 : -1;
    addRow(row.name(), terms, rhs, relation, INFINITY);
    addSide(
        row.name() + ".range",
        terms,
        new Source(
            true, outcome -> rhs.value.applyAsDouble(outcome) + sign * valueIn(outcome, range)),
        sign > 0 ? Relation.AT_MOST : Relation.AT_LEAST,
        sometimesInfinite.contains(range));
  }

  private void addSide(
      String name, Map<String, Source> terms, Source end, Relation relation, boolean mayVanish) {
    Map<String, Source> guarded = new LinkedHashMap<>();
    terms.forEach((variable, term) -> guarded.put(variable, mayVanish ? unless(end, term) : term));
    addRow(name, guarded, unless(end, end), relation, INFINITY);
  }

  private static Source unless(Source infinite, Source value) {
    return new Source(
        true,
        outcome ->
            Double.isInfinite(infinite.value.applyAsDouble(outcome))
                ? 0
                : value.value.applyAsDouble(outcome));
  }

  private void addRow(
      String wanted, Map<String, Source> terms, Source rhs, Relation relation, double range) {
    String name = rowNames.claim(wanted);
    Map<String, Amount> amounts = new LinkedHashMap<>();
    terms.forEach((variable, term) -> amounts.put(variable, amount(name + "." + variable, term)));
    rows.add(
        new Row(
            name,
            amounts,
            List.of(),
            amount(name + ".rhs", rhs),
            relation.lower(0, range),
            relation.upper(0, range)));
  }
}
