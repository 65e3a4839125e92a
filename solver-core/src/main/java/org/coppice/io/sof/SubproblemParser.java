package org.coppice.io.sof;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.coppice.io.sof.Polynomial.ONE;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.coppice.io.common.Json;
import org.coppice.io.common.UniqueNames;
import org.coppice.io.sof.Subproblem.Column;
import org.coppice.io.sof.Subproblem.Function;
import org.coppice.model.Relation;
import org.coppice.model.Sense;

/** Reads one subproblem, whose model is in MathOptFormat. */
final class SubproblemParser {
  /** Bounds from here on are how JSON, which has no infinity, says that there is none. */
  private static final double INFINITE = 1e20;

  private final Subproblem result;
  private final Functions functions;
  private final UniqueNames rowNames = new UniqueNames();

  private SubproblemParser(Json source) {
    result = new Subproblem(source.place());
    functions = new Functions(result);
  }

  static Subproblem parse(Json source, Set<String> stateNames) {
    source.allowing("state_variables", "random_variables", "subproblem");
    SubproblemParser parser = new SubproblemParser(source);
    Json model = source.get("subproblem");
    parser.variables(model.get("variables").items(), source.itemsOf("random_variables"));
    parser.states(source.get("state_variables"), stateNames);
    parser.objective(model.get("objective"));
    model.get("constraints").items().forEach(parser::constraint);
    return parser.result;
  }

  private void variables(List<Json> declared, List<Json> random) {
    for (Json variable : declared) {
      String name = variable.get("name").text();
      if (result.columns.put(name, new Column(name)) != null) {
        throw variable.error("the variable " + name + " is declared twice");
      }
    }
    for (Json name : random) {
      if (result.columns.remove(name.text()) == null) {
        throw name.error("the random variable " + name.text() + " is unknown, or listed twice");
      }
      result.randomVariables.put(name.text(), result.randomVariables.size());
    }
  }

  private void states(Json states, Set<String> known) {
    Set<String> incoming = new HashSet<>();
    states
        .members()
        .forEach(
            (name, state) -> {
              if (!known.contains(name)) {
                throw state.error("the state " + name + " has no initial value in the root");
              }
              String in = decision(state.get("in"));
              if (!incoming.add(in)) {
                throw state.error("two states arrive in the variable " + in);
              }
              result.states.put(name, new Subproblem.State(in, outgoing(state.get("out"))));
            });
  }

  /** SDDP.jl writes an outgoing state that is fixed to a random value as a random variable. */
  private String outgoing(Json name) {
    int index = functions.randomIndex(name);
    if (index == ONE) {
      return name.text();
    }
    String copy = name.text() + ".drawn";
    while (result.columns.containsKey(copy) || result.randomVariables.containsKey(copy)) {
      copy += "_";
    }
    result.columns.put(copy, new Column(copy));
    Polynomial negated = new Polynomial().add(-1, index, ONE);
    addRow(copy, new Function(Map.of(copy, Polynomial.of(1)), negated), 0, 0);
    return copy;
  }

  private String decision(Json name) {
    if (functions.randomIndex(name) != ONE) {
      throw name.error("the random variable " + name.text() + " cannot be an incoming state");
    }
    return name.text();
  }

  private void objective(Json objective) {
    Json sense = objective.get("sense");
    switch (sense.text()) {
      case "min" -> result.sense = Sense.MINIMIZE;
      case "max" -> result.sense = Sense.MAXIMIZE;
      case "feasibility" -> {
        return;
      }
      default -> throw sense.error("the sense is min, max or feasibility, not " + sense.text());
    }
    result.objective = functions.scalar(objective.get("function"));
  }

  private void constraint(Json constraint) {
    Json function = constraint.get("function");
    Json set = constraint.get("set");
    Json given = constraint.find("name");
    String name =
        given == null || given.text().isEmpty() ? "c" + (result.rows.size() + 1) : given.text();
    String type = Functions.typeOf(set);
    switch (type) {
      case "Integer", "ZeroOne" -> makeInteger(function, type.equals("ZeroOne"));
      case "LessThan" -> scalar(name, function, NEGATIVE_INFINITY, upper(set));
      case "GreaterThan" -> scalar(name, function, lower(set), POSITIVE_INFINITY);
      case "Interval" -> scalar(name, function, lower(set), upper(set));
      case "EqualTo", "Parameter" ->
          scalar(name, function, set.get("value").finite(), set.get("value").finite());
      case "Nonnegatives" -> vector(name, function, 0, POSITIVE_INFINITY);
      case "Nonpositives" -> vector(name, function, NEGATIVE_INFINITY, 0);
      case "Zeros" -> vector(name, function, 0, 0);
      case "Reals" -> vector(name, function, NEGATIVE_INFINITY, POSITIVE_INFINITY);
      default -> throw set.error("the set " + type + " is not supported: it is not linear");
    }
  }

  private static double lower(Json set) {
    return set.get("lower").number() <= -INFINITE ? NEGATIVE_INFINITY : set.get("lower").finite();
  }

  private static double upper(Json set) {
    return set.get("upper").number() >= INFINITE ? POSITIVE_INFINITY : set.get("upper").finite();
  }

  private void makeInteger(Json function, boolean binary) {
    Column column =
        Functions.isVariable(function)
            ? result.columns.get(Functions.variableOf(function).text())
            : null;
    if (column == null) {
      functions.scalar(function);
      throw function.error("only a single decision variable can be integer");
    }
    column.integer = true;
    if (binary) {
      tighten(column, 0, 1);
    }
  }

  private void scalar(String name, Json function, double lower, double upper) {
    Column column =
        Functions.isVariable(function)
            ? result.columns.get(Functions.variableOf(function).text())
            : null;
    if (column != null) {
      tighten(column, lower, upper);
    } else {
      addRow(name, functions.scalar(function), lower, upper);
    }
  }

  private void vector(String name, Json function, double lower, double upper) {
    List<Function> rows = functions.vector(function);
    for (int k = 0; k < rows.size(); k++) {
      addRow(name + "[" + (k + 1) + "]", rows.get(k), lower, upper);
    }
  }

  private static void tighten(Column column, double lower, double upper) {
    column.lower = Math.max(column.lower, lower);
    column.upper = Math.min(column.upper, upper);
  }

  private void addRow(String name, Function function, double lower, double upper) {
    if (lower == upper) {
      addRow(name, function, Relation.EQUAL, lower, 0);
    } else if (lower > upper) {
      addRow(name, function, lower, POSITIVE_INFINITY);
      addRow(name, function, NEGATIVE_INFINITY, upper);
    } else if (Math.abs(upper) < Math.abs(lower)) {
      addRow(name, function, Relation.AT_MOST, upper, upper - lower);
    } else if (Double.isFinite(lower)) {
      addRow(name, function, Relation.AT_LEAST, lower, upper - lower);
    }
  }

  private void addRow(String name, Function function, Relation relation, double rhs, double range) {
    result.rows.add(
        new Subproblem.Row(
            rowNames.claim(name),
            function.terms(),
            relation,
            function.constant().subtractedFrom(rhs),
            range));
  }
}
