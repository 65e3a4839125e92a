package org.coppice.reformulation;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.coppice.internal.Child;
import org.coppice.internal.Interval;
import org.coppice.internal.Ranges;
import org.coppice.internal.Scaling;
import org.coppice.model.ChanceConstraint;
import org.coppice.model.Constraint;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Relation;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Bounds how far the rows of a chance constraint can fail in each outcome: the big Ms.
 *
 * <p>Most outcomes must hold, so a bound on the first stage that each of them implies holds up to a
 * quantile (Luedtke, 2014). That often bounds variables which no other row does.
 */
final class Shortfalls {
  /** Probabilities that differ by this share differ by rounding only. */
  private static final double ROUNDING = 1e-9;

  private final Stage stage;
  private final List<Child> children;
  private final Map<Constraint, List<Variable>> variables;
  private final Map<Constraint, List<Variable>> certain;
  private final Ranges first;

  /** The most by which each row can fail in each outcome. */
  private final Map<Constraint, double[]> most = new HashMap<>();

  Shortfalls(StochasticProgram program, List<Child> children) {
    this.children = children;
    stage = program.stage(1);
    variables = stage.variablesByConstraint();
    certain = stage.variablesByConstraint();
    stage.chanceConstraints().forEach(chance -> chance.rows().forEach(certain::remove));
    first = Ranges.of(program, 1);
    List<ChanceConstraint> counted =
        stage.chanceConstraints().stream().filter(chance -> !chance.integrated()).toList();
    if (!counted.isEmpty()) {
      narrowFirstStage(counted);
      counted.forEach(
          chance -> chance.rows().forEach(row -> most.put(row, new double[children.size()])));
      IntStream.range(0, children.size()).forEach(this::measure);
      counted.forEach(this::limitByRightSides);
    }
  }

  /** Returns the probability of the outcomes in which a constraint may fail. */
  double budget(ChanceConstraint chance) {
    double total = children.stream().mapToDouble(Child::probability).sum();
    // A level near 1 is rounded by the last bit of 1, however small its complement is.
    double lastBit = chance.level() < 1 ? Math.ulp(1.0) : 0;
    return total
        * (chance.integrated() ? chance.level() : (1 - chance.level()) * (1 + ROUNDING) + lastBit);
  }

  /** Returns the most by which a row can fail in one outcome, or throws if that has no limit. */
  double of(Constraint row, int child) {
    double bound = requireNonNull(most.get(row))[child];
    if (Double.isInfinite(bound)) {
      Ranges ranges = first.given(stage, children.get(child).outcome(), certain);
      throw new IllegalArgumentException(
          "no limit can be derived on how far the chance constraint's row "
              + row
              + " may fail; give finite bounds to "
              + variablesOf(row).stream()
                  .filter(variable -> !ranges.of(variable).isBounded())
                  .map(Variable::name)
                  .limit(10)
                  .collect(Collectors.joining(", ")));
    }
    return Math.max(0, bound) * (1 + ROUNDING);
  }

  List<Variable> variablesOf(Constraint row) {
    return requireNonNull(variables.get(row));
  }

  /** Returns 1 for a row with a lower limit, and -1 for one with an upper limit. */
  static int side(Constraint row) {
    return row.relation() == Relation.AT_LEAST ? 1 : -1;
  }

  private void narrowFirstStage(List<ChanceConstraint> counted) {
    record Subject(ChanceConstraint chance, Variable variable) {}
    Map<Subject, Interval[]> implied = new LinkedHashMap<>();
    for (int k = 0; k < children.size(); k++) {
      Outcome outcome = children.get(k).outcome();
      Ranges always = first.given(stage, outcome, certain);
      for (ChanceConstraint chance : counted) {
        Map<Constraint, List<Variable>> rows = Maps.toMap(chance.rows(), this::variablesOf);
        Ranges holding = always.given(stage, outcome, rows);
        for (Variable variable : Iterables.concat(rows.values())) {
          if (variable.stage() == 0) {
            Interval[] each =
                implied.computeIfAbsent(
                    new Subject(chance, variable), unused -> new Interval[children.size()]);
            each[k] = holding.of(variable);
          }
        }
      }
    }
    implied.forEach(
        (subject, each) ->
            first.narrow(
                subject.variable,
                new Interval(
                    reached(subject.chance, k -> each[k].lower()),
                    -reached(subject.chance, k -> -each[k].upper()))));
  }

  /**
   * Returns what a number must reach if it reaches its floor in each outcome that does not fail.
   */
  private double reached(ChanceConstraint chance, IntToDoubleFunction floors) {
    double[] values = IntStream.range(0, children.size()).mapToDouble(floors).toArray();
    int[] highestFirst = IntStream.range(0, values.length).toArray();
    IntArrays.mergeSort(highestFirst, (a, b) -> Double.compare(values[b], values[a]));
    double left = budget(chance);
    for (int k : highestFirst) {
      left -= children.get(k).probability();
      if (left < 0) {
        return values[k];
      }
    }
    return Double.NEGATIVE_INFINITY;
  }

  private void measure(int child) {
    Outcome outcome = children.get(child).outcome();
    Ranges ranges = first.given(stage, outcome, certain);
    most.forEach(
        (row, bounds) -> {
          Interval left = Interval.ZERO;
          for (Variable variable : variablesOf(row)) {
            Parameter entry = Parameter.coefficient(row, variable);
            left =
                left.plus(
                    ranges.of(variable).times(outcome.valueOr(entry, stage.baseValue(entry))));
          }
          double floor = floor(row, child);
          bounds[child] = floor <= -Scaling.INFINITE ? 0 : floor - left.times(side(row)).lower();
        });
  }

  /** A left side that is the same in all outcomes must reach a quantile of the right sides. */
  private void limitByRightSides(ChanceConstraint chance) {
    for (Constraint row : chance.rows()) {
      if (variablesOf(row).stream()
          .allMatch(
              variable ->
                  variable.stage() == 0
                      && Collections.binarySearch(
                              stage.randomParameters(), Parameter.coefficient(row, variable))
                          < 0)) {
        double least = reached(chance, k -> floor(row, k));
        double[] bounds = requireNonNull(most.get(row));
        if (least > -Scaling.INFINITE) {
          Arrays.setAll(bounds, k -> Math.min(bounds[k], floor(row, k) - least));
        }
      }
    }
  }

  private double floor(Constraint row, int child) {
    return side(row) * children.get(child).outcome().valueOr(Parameter.rhs(row), row.rhs());
  }
}
