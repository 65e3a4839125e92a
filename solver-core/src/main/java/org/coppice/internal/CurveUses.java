package org.coppice.internal;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.coppice.model.CurveTerm;
import org.coppice.model.Cycle;
import org.coppice.model.Parameter;
import org.coppice.model.PriceTerm;
import org.coppice.model.Relation;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** How a program's costs and rows use the variables that stand for functions. */
public final class CurveUses {
  private CurveUses() {}

  /** Returns the values that nothing but their cost presses towards their curves. */
  static Set<Variable> costsAlone(StochasticProgram program) {
    Set<Variable> values = new HashSet<>();
    for (Stage stage : program.stages()) {
      for (CurveTerm term : stage.curveTerms()) {
        Parameter limit =
            term.curve().sign() > 0
                ? Parameter.upperBound(term.value())
                : Parameter.lowerBound(term.value());
        if (Collections.binarySearch(stage.randomParameters(), limit) < 0) {
          values.add(term.value());
        }
      }
      if (!values.isEmpty()) {
        stage.variablesByConstraint().values().forEach(used -> used.forEach(values::remove));
      }
    }
    return values;
  }

  static Set<Variable> arguments(StochasticProgram program) {
    Set<Variable> arguments = new HashSet<>();
    for (Stage stage : program.stages()) {
      for (CurveTerm term : stage.curveTerms()) {
        arguments.add(term.argument());
      }
    }
    return arguments;
  }

  /** Returns the values that are a fixed cost times a square, and nothing else. */
  public static Set<Variable> plainSquares(StochasticProgram program) {
    Set<Variable> values = costsAlone(program);
    for (Stage stage : program.stages()) {
      for (CurveTerm term : stage.curveTerms()) {
        if (!term.curve().isSquare()
            || stage.randomParameters().contains(Parameter.cost(term.value()))
            || stage.randomParameters().contains(Parameter.lowerBound(term.value()))) {
          values.remove(term.value());
        }
      }
    }
    return values;
  }

  /**
   * Throws {@link IllegalArgumentException} if something gains from moving a value away from its
   * curve. The program would then not be convex, and a solver would relax it without a word.
   */
  public static void check(StochasticProgram program) {
    if (program.isLinear()) {
      return;
    }
    Map<Variable, Integer> signs = new HashMap<>();
    for (Stage stage : program.stages()) {
      stage.curveTerms().forEach(term -> signs.put(term.value(), term.curve().sign()));
      if (!signs.isEmpty()) {
        check(program, stage, signs);
      }
    }
    for (Variable closing : program.cycle().map(Cycle::carried).orElse(Map.of()).values()) {
      checkArgument(
          !signs.containsKey(closing), "a cycle cannot carry %s, a function's value", closing);
    }
  }

  private static void check(StochasticProgram program, Stage stage, Map<Variable, Integer> signs) {
    Function<Parameter, Interval> numbers = Ranges.ofParameters(program, stage);
    for (CurveTerm term : stage.curveTerms()) {
      Interval cost = numbers.apply(Parameter.cost(term.value()));
      require(
          cost.times(term.curve().sign() * program.sense().sign()).lower() >= 0,
          "the objective",
          stage,
          term.value());
      require(!signs.containsKey(term.argument()), "a square", stage, term.argument());
    }
    for (PriceTerm term : stage.priceTerms()) {
      require(!signs.containsKey(term.quantity()), "the objective", stage, term.quantity());
    }
    stage
        .variablesByConstraint()
        .forEach(
            (row, variables) -> {
              for (Variable variable : Iterables.filter(variables, signs::containsKey)) {
                int side =
                    requireNonNull(signs.get(variable))
                        * (row.relation() == Relation.AT_MOST ? 1 : -1);
                require(
                    row.relation() != Relation.EQUAL
                        && numbers.apply(Parameter.range(row)).lower() == Double.POSITIVE_INFINITY
                        && numbers.apply(Parameter.coefficient(row, variable)).times(side).lower()
                            >= 0,
                    "the constraint " + row,
                    stage,
                    variable);
              }
            });
  }

  private static void require(boolean convex, String user, Stage stage, Variable value) {
    checkArgument(
        convex,
        "%s of %s is not convex in %s: a convex function may only be minimised or limited from"
            + " above, and a concave one maximised or limited from below",
        user,
        stage.title(),
        value);
  }
}
