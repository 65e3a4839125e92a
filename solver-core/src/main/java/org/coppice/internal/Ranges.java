package org.coppice.internal;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.coppice.model.Constraint;
import org.coppice.model.Curve;
import org.coppice.model.CurveTerm;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Relation;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Intervals that hold a program's variables at every feasible point, from its bounds and rows. A
 * variable that stands for a function is taken to lie on it.
 */
public final class Ranges {
  private static final int ROUNDS = 4;

  private final Map<Variable, Interval> ranges = new HashMap<>();

  /** Has the ranges that these do not narrow. */
  private final @Nullable Ranges wider;

  private Ranges(@Nullable Ranges wider) {
    this.wider = wider;
  }

  /** Returns the ranges over all outcomes of some first stages of a program without a cycle. */
  public static Ranges of(StochasticProgram program, int stages) {
    Ranges all = new Ranges(null);
    for (Stage stage : program.stages().subList(0, stages)) {
      Map<Constraint, List<Variable>> rows = stage.variablesByConstraint();
      stage.chanceConstraints().forEach(chance -> chance.rows().forEach(rows::remove));
      Function<Parameter, Interval> numbers = ofParameters(program, stage);
      all.addBounds(stage, numbers);
      all.use(rows, numbers, stage.index());
      all.useCurves(stage);
    }
    return all;
  }

  /**
   * Returns these ranges and the next stage's, given that some of its rows hold in one outcome. The
   * result can be given further rows of that outcome.
   */
  public Ranges given(Stage stage, Outcome outcome, Map<Constraint, List<Variable>> rows) {
    Function<Parameter, Interval> numbers =
        number -> Interval.at(outcome.valueOr(number, stage.baseValue(number)));
    Ranges narrower = new Ranges(this);
    if (wider == null) {
      narrower.addBounds(stage, numbers);
    }
    narrower.use(rows, numbers, 0);
    narrower.useCurves(stage);
    return narrower;
  }

  public Interval of(Variable variable) {
    Interval own = ranges.get(variable);
    return own != null ? own : requireNonNull(wider).of(variable);
  }

  /** Takes in what else is known of a variable. */
  public void narrow(Variable variable, Interval known) {
    ranges.put(variable, of(variable).within(known));
  }

  /** Returns the range of each number of a stage over its nodes and outcomes. */
  public static Function<Parameter, Interval> ofParameters(StochasticProgram program, Stage stage) {
    Map<Parameter, Interval> spans = new HashMap<>();
    Set<Distribution> seen = Sets.newIdentityHashSet();
    Set<Parameter> sometimesBase = new HashSet<>();
    for (Node node : program.nodes(stage.index())) {
      include(node.data(), spans);
      for (Distribution distribution : Iterables.filter(node.distributions(), seen::add)) {
        if (distribution instanceof DiscreteDistribution discrete) {
          discrete.outcomes().forEach(outcome -> include(outcome, spans));
        } else {
          // No sample comes from further out.
          include(distribution.quantile(0x1p-53), spans);
          include(distribution.quantile(1 - 0x1p-53), spans);
        }
      }
      for (Parameter parameter : stage.randomParameters()) {
        if (!node.data().sets(parameter)
            && node.distributions().stream().noneMatch(one -> one.alwaysSets(parameter))) {
          sometimesBase.add(parameter);
        }
      }
    }
    sometimesBase.forEach(
        number -> spans.merge(number, Interval.at(stage.baseValue(number)), Interval::hull));
    return number -> spans.getOrDefault(number, Interval.at(stage.baseValue(number)));
  }

  private static void include(Outcome outcome, Map<Parameter, Interval> spans) {
    for (int k = 0; k < outcome.size(); k++) {
      spans.merge(outcome.parameter(k), Interval.at(outcome.value(k)), Interval::hull);
    }
  }

  private void addBounds(Stage stage, Function<Parameter, Interval> numbers) {
    for (Variable variable : stage.variables()) {
      ranges.put(
          variable,
          limits(
              numbers.apply(Parameter.lowerBound(variable)).lower(),
              numbers.apply(Parameter.upperBound(variable)).upper()));
    }
  }

  /** Lets rows narrow the variables from one stage on. */
  private void use(
      Map<Constraint, List<Variable>> rows,
      Function<Parameter, Interval> numbers,
      int firstNarrowed) {
    for (int round = 0; round < ROUNDS; round++) {
      rows.forEach((row, variables) -> use(row, variables, numbers, firstNarrowed));
    }
  }

  /** A function's variable never needs to be further out than the function, which ends highest. */
  private void useCurves(Stage stage) {
    for (CurveTerm term : stage.curveTerms()) {
      Curve curve = term.curve();
      Interval argument = of(term.argument());
      if (argument.lower() <= argument.upper() && argument.isBounded()) {
        int sign = curve.sign();
        double most =
            Math.max(sign * curve.value(argument.lower()), sign * curve.value(argument.upper()));
        narrow(term.value(), new Interval(Double.NEGATIVE_INFINITY, most).times(sign));
      }
    }
  }

  private static Interval limits(double lower, double upper) {
    return new Interval(
        lower <= -Scaling.INFINITE ? Double.NEGATIVE_INFINITY : lower,
        upper >= Scaling.INFINITE ? Double.POSITIVE_INFINITY : upper);
  }

  /** Sums from both ends give the rest of the row beside each term, and nothing cancels. */
  private void use(
      Constraint row,
      List<Variable> variables,
      Function<Parameter, Interval> numbers,
      int firstNarrowed) {
    Interval[] entries = new Interval[variables.size()];
    Interval[] later = new Interval[entries.length + 1];
    later[entries.length] = Interval.ZERO;
    for (int k = entries.length - 1; k >= 0; k--) {
      entries[k] = numbers.apply(Parameter.coefficient(row, variables.get(k)));
      later[k] = later[k + 1].plus(entries[k].times(of(variables.get(k))));
    }
    Interval rhs = numbers.apply(Parameter.rhs(row));
    Relation relation = row.relation();
    double range = relation == Relation.EQUAL ? 0 : numbers.apply(Parameter.range(row)).upper();
    Interval left = limits(relation.lower(rhs.lower(), range), relation.upper(rhs.upper(), range));
    for (int k = 0; k < entries.length; k++) {
      Interval entry = entries[k];
      if (variables.get(k).stage() >= firstNarrowed && entry.lower() * entry.upper() > 0) {
        Interval inverse = new Interval(1 / entry.upper(), 1 / entry.lower());
        narrow(variables.get(k), left.plus(later[k + 1].times(-1)).times(inverse));
      }
      left = left.plus(entry.times(of(variables.get(k))).times(-1));
    }
  }
}
