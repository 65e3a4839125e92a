package org.coppice.io.msp;

import static org.coppice.internal.Scaling.NO_LIMIT;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.coppice.io.common.Json;
import org.coppice.io.common.UniqueNames;
import org.coppice.io.msp.Lattice.Point;
import org.coppice.model.Condition;
import org.coppice.model.Constraint;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.StageBuilder;
import org.coppice.model.Variable;

/** The variables and rows of one stage. Its template has the values of its first Markov state. */
final class MspStage {
  final StageBuilder builder;
  final Map<String, Variable> variables = new LinkedHashMap<>();
  private final Map<Parameter, Formula> random = new LinkedHashMap<>();
  private final UniqueNames rowNames = new UniqueNames();
  private final Point first;
  private final Function<Json, Formula> formulas;
  private int rows;

  MspStage(StageBuilder builder, Point first, Function<Json, Formula> formulas) {
    this.builder = builder;
    this.first = first;
    this.formulas = formulas;
  }

  void addVariable(Json source) {
    String name = source.get("name").text();
    if (variables.containsKey(name)) {
      throw source.error("the variable " + name + " is declared twice in stage " + first.stage());
    }
    Formula cost = formulas.apply(source.get("obj"));
    Formula lower = formulas.apply(source.get("lb"));
    Formula upper = formulas.apply(source.get("ub"));
    String type = source.get("type").text();
    if (type.equals("BINARY")) {
      lower = lower.within(0, Double.POSITIVE_INFINITY);
      upper = upper.within(Double.NEGATIVE_INFINITY, 1);
    }
    Variable variable =
        switch (type) {
          case "CONTINUOUS" ->
              builder.addVariable(name, cost.at(first), lower.at(first), upper.at(first));
          case "INTEGER", "BINARY" ->
              builder.addIntegerVariable(name, cost.at(first), lower.at(first), upper.at(first));
          default -> throw source.error("the type is CONTINUOUS, INTEGER or BINARY, not " + type);
        };
    variables.put(name, variable);
    note(Parameter.cost(variable), cost);
    note(Parameter.lowerBound(variable), lower);
    note(Parameter.upperBound(variable), upper);
  }

  void addConstraint(Json source, Function<Json, Variable> variableOfTerm) {
    Map<Variable, Formula> terms = new LinkedHashMap<>();
    for (Json term : source.get("lhs").items()) {
      terms.merge(
          variableOfTerm.apply(term), formulas.apply(term.get("coefficient")), Formula::plus);
    }
    Expression.Builder sum = Expression.builder();
    terms.forEach((variable, coefficient) -> sum.add(coefficient.at(first), variable));
    // The model wants a finite number even where it means no limit.
    Formula rhs = formulas.apply(source.get("rhs")).within(-NO_LIMIT, NO_LIMIT);
    String type = source.get("type").text();
    Condition condition =
        switch (type) {
          case "EQ" -> sum.build().equalTo(rhs.at(first));
          case "LEQ" -> sum.build().atMost(rhs.at(first));
          case "GEQ" -> sum.build().atLeast(rhs.at(first));
          default -> throw source.error("the type is EQ, LEQ or GEQ, not " + type);
        };
    rows++;
    Json given = source.find("name");
    String name = given == null || given.text().isEmpty() ? "c" + rows : given.text();
    Constraint row = builder.addConstraint(rowNames.claim(name), condition);
    note(Parameter.rhs(row), rhs);
    terms.forEach((variable, value) -> note(Parameter.coefficient(row, variable), value));
  }

  /** Returns what a Markov state does to the stage. */
  Outcome outcome(Point point) {
    Outcome.Builder outcome = Outcome.builder();
    random.forEach((parameter, formula) -> outcome.set(parameter, formula.at(point)));
    return outcome.build();
  }

  private void note(Parameter parameter, Formula formula) {
    if (formula.random()) {
      random.put(parameter, formula);
    }
  }
}
