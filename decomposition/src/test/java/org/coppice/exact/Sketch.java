package org.coppice.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import org.coppice.model.Condition;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.Relation;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** Takes a model in tidy numbers, and writes it down as people do, with some {@link Trait}s. */
final class Sketch {
  /** What real models have and textbook ones lack. */
  enum Trait {
    RESIDUES,
    MIXED_UNITS,
    LOOSE_LIMITS,
    PENALTIES,
    COST_ROW,
    RARE_TAILS,
    MAXIMUM
  }

  static final double NONE = Double.POSITIVE_INFINITY;

  final SplittableRandom random;
  private final Set<Trait> traits;
  private final ProgramBuilder model;
  private final double money;
  private final double noLimit;
  private final double penaltyFactor;
  private final Map<String, Double> unitOfKind = new HashMap<>();
  private final Map<Variable, Double> units = new HashMap<>();
  private final Map<Variable, Double> stageCosts = new LinkedHashMap<>();
  private final Map<Parameter, DoubleSupplier> draws = new LinkedHashMap<>();
  private final List<Variable> bounded = new ArrayList<>();
  private StageBuilder stage;
  private int stages;

  Sketch(SplittableRandom random, Set<Trait> traits) {
    this.random = random;
    this.traits = traits;
    model =
        has(Trait.MAXIMUM) ? StochasticProgram.maximize("max") : StochasticProgram.minimize("min");
    money = has(Trait.MIXED_UNITS) ? power(-3, 6) : 1;
    noLimit = has(Trait.LOOSE_LIMITS) ? power(9, 15) : NONE;
    penaltyFactor = has(Trait.PENALTIES) ? power(3, 8) : 1;
  }

  boolean has(Trait trait) {
    return traits.contains(trait);
  }

  double between(double least, double most) {
    double number = random.nextDouble(least, most);
    return random.nextBoolean() ? number : Math.max(least, Math.rint(10 * number) / 10);
  }

  double power(int least, int most) {
    return Math.pow(10, random.nextInt(least, most + 1));
  }

  /** Returns what a computed zero may be. */
  double zero() {
    return has(Trait.RESIDUES) && random.nextBoolean()
        ? random.nextDouble(-1, 1) * power(-18, -14)
        : 0;
  }

  /** Returns the price of a shortfall. */
  double penalty() {
    return penaltyFactor * between(20, 100);
  }

  void discount(double factor) {
    model.discount(factor);
  }

  void beginStage() {
    stage = model.addStage("t" + stages++);
  }

  /** Adds a variable. Those whose names differ only in digits have one unit. */
  Variable variable(String name, double cost, double lower, double upper) {
    double unit = unit(name);
    boolean limited = Double.isFinite(lower) && Double.isFinite(upper);
    double priced = cost == 0 && limited ? zero() : cost;
    Variable x =
        stage.addVariable(name, objective(priced / unit), limit(lower, unit), limit(upper, unit));
    if (limited) {
      bounded.add(x);
    }
    return note(x, unit, priced);
  }

  Variable integer(String name, double cost, int most) {
    return note(stage.addIntegerVariable(name, objective(cost), 0, most), 1, cost);
  }

  /** Starts a row. Those whose names differ only in digits have one unit. */
  Row row(String name) {
    return new Row(name);
  }

  /** Ends a stage, with this many outcomes of its random numbers. */
  void endStage(int outcomes) {
    if (has(Trait.COST_ROW)) {
      Variable total = stage.addVariable("total", has(Trait.MAXIMUM) ? -1 : 1, -noLimit, NONE);
      Expression.Builder sum = Expression.builder().add(-1, total);
      stageCosts.forEach((x, cost) -> sum.add(money * cost / units.get(x), x));
      stage.addConstraint("costs", sum.build().equalTo(0));
    }
    if (outcomes > 1) {
      List<Outcome> all = new ArrayList<>();
      while (all.size() < outcomes) {
        Outcome.Builder outcome = Outcome.builder();
        draws.forEach((parameter, draw) -> outcome.set(parameter, draw.getAsDouble()));
        all.add(outcome.build());
      }
      stage.addRandom(Distribution.discrete(all, probabilities(outcomes)));
    }
    stageCosts.clear();
    draws.clear();
    bounded.clear();
  }

  StochasticProgram build() {
    return model.build();
  }

  private double[] probabilities(int count) {
    double[] weights = random.doubles(count, 0.1, 1).toArray();
    for (int k = 1; k < count && has(Trait.RARE_TAILS); k++) {
      weights[k] *= weights[k - 1] * power(-12, 0);
    }
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  private Variable note(Variable x, double unit, double cost) {
    units.put(x, unit);
    stageCosts.put(x, cost);
    return x;
  }

  private double objective(double cost) {
    return has(Trait.COST_ROW) ? 0 : (has(Trait.MAXIMUM) ? -money : money) * cost;
  }

  /** No limit is meant to be far beyond the values, whatever their unit. */
  private double limit(double value, double unit) {
    return Double.isFinite(value)
        ? value * unit
        : Math.copySign(Math.max(noLimit, 1e7 * unit), value);
  }

  private double unit(String name) {
    return unitOfKind.computeIfAbsent(
        name.replaceAll("\\d", ""), kind -> has(Trait.MIXED_UNITS) ? power(-3, 6) : 1);
  }

  /** A row in the making. */
  final class Row {
    private final String name;
    private final double unit;
    private final Map<Variable, Double> terms = new LinkedHashMap<>();
    private final Map<Variable, DoubleSupplier> randomTerms = new LinkedHashMap<>();

    private Row(String name) {
      this.name = name;
      unit = unit("row " + name);
    }

    /** Adds a term, unless the variable is null, as a state is before the first stage. */
    Row plus(double entry, Variable x) {
      if (x != null) {
        terms.merge(x, entry * unit / units.get(x), Double::sum);
      }
      return this;
    }

    Row plus(DoubleSupplier entry, Variable x) {
      if (x != null) {
        randomTerms.put(x, () -> entry.getAsDouble() * unit / units.get(x));
      }
      return plus(entry.getAsDouble(), x);
    }

    void is(Relation relation, DoubleSupplier rhs) {
      draws.put(Parameter.rhs(is(relation, rhs.getAsDouble())), () -> unit * rhs.getAsDouble());
    }

    Constraint is(Relation relation, double rhs) {
      bounded.stream().filter(x -> !terms.containsKey(x)).toList().forEach(x -> plus(zero(), x));
      Expression.Builder sum = Expression.builder();
      terms.forEach((x, entry) -> sum.add(entry, x));
      Condition condition =
          switch (relation) {
            case AT_MOST -> sum.build().atMost(unit * rhs);
            case AT_LEAST -> sum.build().atLeast(unit * rhs);
            case EQUAL -> sum.build().equalTo(unit * rhs);
          };
      Constraint row = stage.addConstraint(name, condition);
      randomTerms.forEach((x, draw) -> draws.put(Parameter.coefficient(row, x), draw));
      return row;
    }
  }
}
