package org.coppice.io.msp;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.coppice.io.common.Json;
import org.coppice.io.common.Warnings;
import org.coppice.io.msp.Lattice.Point;

/**
 * A number of the problem file. It is a constant, a name from the lattice, or a list of ADD and MUL
 * steps that are taken from left to right.
 */
record Formula(ToDoubleFunction<Point> value, boolean random) {
  static Formula read(Json source, Lattice lattice, Warnings warnings) {
    if (source.isText()) {
      return named(source, lattice, warnings);
    }
    if (!source.isArray()) {
      return constant(source.number());
    }
    List<Json> items = source.items();
    if (items.isEmpty()) {
      throw source.error("the list is empty, where a value belongs");
    }
    if (items.size() == 1 && !items.get(0).isObject()) {
      return read(items.get(0), lattice, warnings);
    }
    List<Formula> operands = new ArrayList<>();
    boolean[] multiplies = new boolean[items.size()];
    for (Json item : items) {
      Map<String, Json> step = item.allowing("ADD", "MUL").members();
      if (step.size() != 1) {
        throw item.error("a step is either ADD or MUL");
      }
      multiplies[operands.size()] = step.containsKey("MUL");
      operands.add(read(step.values().iterator().next(), lattice, warnings));
    }
    return new Formula(
        point -> {
          double result = operands.get(0).at(point);
          for (int k = 1; k < multiplies.length; k++) {
            double operand = operands.get(k).at(point);
            result = multiplies[k] ? result * operand : result + operand;
          }
          return result;
        },
        operands.stream().anyMatch(Formula::random));
  }

  double at(Point point) {
    return value.applyAsDouble(point);
  }

  Formula plus(Formula other) {
    return new Formula(point -> at(point) + other.at(point), random || other.random);
  }

  Formula within(double least, double most) {
    return new Formula(point -> Math.max(least, Math.min(most, at(point))), random);
  }

  private static Formula constant(double number) {
    return new Formula(point -> number, false);
  }

  private static Formula named(Json source, Lattice lattice, Warnings warnings) {
    String name = source.text();
    if (name.equals("inf") || name.equals("-inf")) {
      return constant(name.equals("inf") ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
    }
    if (!lattice.names.contains(name)) {
      throw source.error("no node of the lattice has a value for \"" + name + "\"");
    }
    return new Formula(
        point -> {
          Json given = point.values().get(name);
          if (given != null) {
            return given.finite();
          }
          warnings.add(
              "missing value",
              point.source().place(),
              "the node " + point.name() + " has no value for " + name + ", which is taken as 0");
          return 0;
        },
        true);
  }
}
