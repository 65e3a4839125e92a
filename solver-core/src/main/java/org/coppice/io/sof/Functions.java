package org.coppice.io.sof;

import static org.coppice.io.sof.Polynomial.ONE;

import java.util.ArrayList;
import java.util.List;
import org.coppice.io.InputException;
import org.coppice.io.common.Json;
import org.coppice.io.sof.Subproblem.Function;

/** Reads MathOptFormat's functions. A product is linear here if one factor is random. */
final class Functions {
  private final Subproblem subproblem;

  Functions(Subproblem subproblem) {
    this.subproblem = subproblem;
  }

  /** Returns the type of a function or set, also under the names of MathOptFormat 0.x. */
  static String typeOf(Json source) {
    boolean old = source.find("type") == null && source.find("head") != null;
    String type = source.get(old ? "head" : "type").text();
    return type.equals("SingleVariable") ? "Variable" : type;
  }

  /** Returns the name in a function that is one variable. */
  static Json variableOf(Json function) {
    boolean old = function.find("name") == null && function.find("variable") != null;
    return function.get(old ? "variable" : "name");
  }

  static boolean isVariable(Json function) {
    return typeOf(function).equals("Variable");
  }

  /** Returns the index of a random variable, or {@link Polynomial#ONE} for a decision. */
  int randomIndex(Json name) {
    Integer index = subproblem.randomVariables.get(name.text());
    if (index == null && !subproblem.columns.containsKey(name.text())) {
      throw name.error("unknown variable \"" + name.text() + "\"");
    }
    return index == null ? ONE : index;
  }

  Function scalar(Json source) {
    Function function = new Function();
    switch (typeOf(source)) {
      case "Variable" -> {
        add(function, 1, variableOf(source), ONE);
        return function;
      }
      case "ScalarAffineFunction" ->
          source.get("terms").items().forEach(term -> addAffine(function, term));
      case "ScalarQuadraticFunction" -> {
        source.get("affine_terms").items().forEach(term -> addAffine(function, term));
        source.get("quadratic_terms").items().forEach(term -> addQuadratic(function, term));
      }
      default -> throw unsupported(source, "a scalar linear function");
    }
    function.constant().add(source.get("constant").finite(), ONE, ONE);
    return function;
  }

  List<Function> vector(Json source) {
    List<Function> rows = new ArrayList<>();
    String type = typeOf(source);
    if (type.equals("VectorOfVariables")) {
      for (Json name : source.get("variables").items()) {
        Function row = new Function();
        add(row, 1, name, ONE);
        rows.add(row);
      }
      return rows;
    }
    boolean quadratic = type.equals("VectorQuadraticFunction");
    if (!quadratic && !type.equals("VectorAffineFunction")) {
      throw unsupported(source, "a vector of linear functions");
    }
    for (Json constant : source.get("constants").items()) {
      Function row = new Function();
      row.constant().add(constant.finite(), ONE, ONE);
      rows.add(row);
    }
    for (Json term : source.get(quadratic ? "affine_terms" : "terms").items()) {
      addAffine(rowOf(term, rows), term.get("scalar_term"));
    }
    for (Json term : quadratic ? source.get("quadratic_terms").items() : List.<Json>of()) {
      addQuadratic(rowOf(term, rows), term.get("scalar_term"));
    }
    return rows;
  }

  private static InputException unsupported(Json function, String wanted) {
    return function.error(
        "the function " + typeOf(function) + " is not supported where " + wanted + " belongs");
  }

  private static Function rowOf(Json term, List<Function> rows) {
    double index = term.get("output_index").number();
    if (index < 1 || index > rows.size() || index != Math.rint(index)) {
      throw term.error("output_index must be a whole number from 1 to " + rows.size());
    }
    return rows.get((int) index - 1);
  }

  private void addAffine(Function function, Json term) {
    add(function, term.get("coefficient").finite(), term.get("variable"), ONE);
  }

  private void addQuadratic(Function function, Json term) {
    Json first = term.get("variable_1");
    Json second = term.get("variable_2");
    // The terms are those of x'Qx / 2 for a symmetric Q, of which one triangle is listed.
    double coefficient =
        term.get("coefficient").finite() * (first.text().equals(second.text()) ? 0.5 : 1);
    if (randomIndex(first) != ONE) {
      add(function, coefficient, second, randomIndex(first));
    } else if (randomIndex(second) != ONE) {
      add(function, coefficient, first, randomIndex(second));
    } else if (coefficient != 0) {
      throw term.error(
          "the quadratic term "
              + first.text()
              + " * "
              + second.text()
              + " is not supported: one factor must be a random variable");
    }
  }

  private void add(Function function, double coefficient, Json variable, int randomFactor) {
    int index = randomIndex(variable);
    Polynomial target =
        index == ONE
            ? function.terms().computeIfAbsent(variable.text(), unused -> new Polynomial())
            : function.constant();
    target.add(coefficient, index, randomFactor);
  }
}
