package org.coppice.reformulation;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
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
import org.coppice.model.PriceTerm;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * The exogenous variables from which a program's prices follow. Those that a later stage needs are
 * its <em>price states</em>.
 */
final class PriceStates implements Serializable {
  private final StochasticProgram program;

  /** By stage, each after those that it follows from. */
  private final List<List<Exogenous>> needed = new ArrayList<>();

  private final List<List<Variable>> states = new ArrayList<>();

  /** The variables of each needed equation. */
  private final Map<Constraint, List<Variable>> sources = new HashMap<>();

  PriceStates(StochasticProgram program) {
    this.program = program;
    Set<Variable> wanted = new LinkedHashSet<>();
    for (Stage stage : Lists.reverse(program.stages())) {
      states.add(List.copyOf(wanted));
      stage.priceTerms().forEach(term -> wanted.add(term.price()));
      Map<Constraint, List<Variable>> rows = stage.variablesByConstraint();
      List<Exogenous> own = new ArrayList<>();
      for (Exogenous one : Lists.reverse(stage.exogenous())) {
        Constraint equation = one.equation();
        if (wanted.contains(one.variable()) && equation != null) {
          sources.put(equation, requireNonNull(rows.get(equation)));
          wanted.addAll(sourcesOf(equation));
        }
        if (wanted.remove(one.variable())) {
          own.add(one);
        }
      }
      needed.add(List.copyOf(Lists.reverse(own)));
    }
    Collections.reverse(states);
    Collections.reverse(needed);
  }

  /** Returns the price states that leave a stage. */
  List<Variable> after(int stage) {
    return states.get(stage);
  }

  List<Exogenous> in(int stage) {
    return needed.get(stage);
  }

  /** Returns the variables of a needed equation, the one that it determines included. */
  List<Variable> sourcesOf(Constraint equation) {
    return requireNonNull(sources.get(equation));
  }

  /** Returns the values of a stage's needed variables, and of the price states that enter it. */
  Map<Variable, Double> values(int index, Outcome outcome, ToDoubleFunction<Variable> earlier) {
    Stage stage = program.stage(index);
    Map<Variable, Double> values = new HashMap<>();
    for (Variable state : index == 0 ? List.<Variable>of() : after(index - 1)) {
      values.put(state, earlier.applyAsDouble(state));
    }
    ToDoubleFunction<Variable> known = source -> values.getOrDefault(source, 0.0);
    for (Exogenous one : in(index)) {
      values.put(one.variable(), ExogenousValues.of(one, stage, outcome, this::sourcesOf, known));
    }
    return values;
  }

  /** Returns an outcome whose costs include a stage's price terms, at the given prices. */
  Outcome priced(int index, Outcome outcome, Map<Variable, Double> values) {
    Stage stage = program.stage(index);
    Map<Parameter, Double> costs = new HashMap<>();
    for (PriceTerm term : stage.priceTerms()) {
      Parameter cost = Parameter.cost(term.quantity());
      costs.putIfAbsent(cost, outcome.valueOr(cost, stage.baseValue(cost)));
      costs.merge(cost, term.factor() * requireNonNull(values.get(term.price())), Double::sum);
    }
    Outcome.Builder changes = Outcome.builder();
    costs.forEach(changes::set);
    return outcome.and(changes.build());
  }
}
