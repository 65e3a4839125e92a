package org.coppice.internal;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.coppice.model.Constraint;
import org.coppice.model.Exogenous;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.Variable;

/** Finds what a variable that no decision affects comes to in an outcome. */
public final class ExogenousValues {
  private ExogenousValues() {}

  /**
   * Returns the value of one of a stage's exogenous variables.
   *
   * @param sources gives the variables of an equation
   * @param known the values of those that it follows from, and 0 for itself
   */
  public static double of(
      Exogenous one,
      Stage stage,
      Outcome outcome,
      Function<Constraint, List<Variable>> sources,
      ToDoubleFunction<Variable> known) {
    ToDoubleFunction<Parameter> number = own -> outcome.valueOr(own, stage.baseValue(own));
    Constraint row = one.equation();
    if (row == null) {
      return number.applyAsDouble(Parameter.lowerBound(one.variable()));
    }
    double rest = number.applyAsDouble(Parameter.rhs(row));
    for (Variable source : sources.apply(row)) {
      rest -=
          number.applyAsDouble(Parameter.coefficient(row, source)) * known.applyAsDouble(source);
    }
    return rest / number.applyAsDouble(Parameter.coefficient(row, one.variable()));
  }
}
