package org.coppice.flowcontrol;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.coppice.model.Condition;
import org.coppice.model.Constraint;
import org.coppice.model.Distribution;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.StageBuilder;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/** The variables and rows of one period: equations (23) to (30) of the paper. */
final class Period implements Serializable {
  /** All periods have the same names, and there may be 100,000 of them. */
  private static final Interner<String> NAMES = Interners.newWeakInterner();

  final Map<String, Variable> release = new LinkedHashMap<>();
  final Map<String, Variable> processing = new LinkedHashMap<>();

  /** Each stock at the period's end, and the row that defines it. */
  final Map<String, Expression> stocks = new LinkedHashMap<>();

  final Map<String, Constraint> balances = new LinkedHashMap<>();
  private final Workshop workshop;
  private final int index;
  private final double step;
  private final List<Constraint> capacities = new ArrayList<>();
  final @Nullable MachineFactors factors;

  /**
   * Adds a period to a stage.
   *
   * @param weight how many times its cost counts
   * @param factors its machine states, unless the stage's nodes give them
   */
  Period(
      Workshop workshop,
      StageBuilder stage,
      Map<String, ? extends Expression> before,
      double weight,
      @Nullable MachineFactors factors) {
    this.workshop = workshop;
    this.factors = factors;
    index = Math.min(stage.index(), workshop.periods() - 1);
    step = workshop.step(index);
    Map<String, Expression.Builder> inflow = new HashMap<>();
    Map<String, Expression.Builder> busy = new HashMap<>();
    for (Route route : workshop.routes()) {
      addRoute(stage, route, weight * step, inflow, busy);
    }
    Map<String, Double> drawn = new HashMap<>();
    for (Part part : workshop.parts()) {
      Variable inventory =
          stage.addVariable(name("inventory", part), weight * step * part.inventoryCost());
      Variable backlog =
          stage.addVariable(name("backlog", part), weight * step * part.backlogCost());
      stocks.put(part.name(), inventory.minus(backlog));
      if (part.demandLevels().size() > 1) {
        drawn.put(part.name(), -step * part.demand(index));
      } else {
        sum(inflow, part.name()).add(-part.demand(index));
      }
    }
    before.forEach(
        (stock, earlier) -> {
          Expression.Builder excess = Expression.builder().add(1, stock(stock)).add(-1, earlier);
          Condition balance =
              excess
                  .add(-step, sum(inflow, stock).build())
                  .build()
                  .equalTo(drawn.getOrDefault(stock, 0.0));
          balances.put(stock, stage.addConstraint(name("balance", stock), balance));
        });
    for (Machine machine : workshop.machines()) {
      Condition limit = limit(machine, sum(busy, machine.name()).build());
      capacities.add(stage.addConstraint(name("capacity", machine), limit));
    }
    if (stage.index() > 0) {
      workshop.parts().stream()
          .filter(part -> part.demandLevels().size() > 1)
          .forEach(part -> stage.addRandom(randomDemand(part)));
    }
  }

  private void addRoute(
      StageBuilder stage,
      Route route,
      double charged,
      Map<String, Expression.Builder> inflow,
      Map<String, Expression.Builder> busy) {
    Variable released = stage.addVariable(name("release", route), 0);
    release.put(route.name(), released);
    sum(inflow, route.buffer(0)).add(1, released);
    for (int s = 0; s < route.operations().size(); s++) {
      Operation operation = route.operations().get(s);
      String buffer = route.buffer(s);
      String next = s + 1 < route.operations().size() ? route.buffer(s + 1) : route.part();
      for (int o = 0; o < operation.options().size(); o++) {
        Operation.Option option = operation.options().get(o);
        Variable rate = stage.addVariable(name("process", route.activity(s, o)), 0);
        processing.put(route.activity(s, o), rate);
        sum(inflow, buffer).add(-1, rate);
        sum(inflow, next).add(operation.goodShare(), rate);
        sum(busy, option.machine()).add(option.time(), rate);
      }
      stocks.put(
          buffer,
          stage.addVariable(
              name("level", buffer), charged * operation.wipCost(), 0, operation.capacity()));
    }
  }

  private Condition limit(Machine machine, Expression time) {
    if (factors == null || machine.isReliable()) {
      return time.atMost(machine.count());
    }
    double ifUp = workshop.capacityRule().share(machine, true, step);
    double ifDown = workshop.capacityRule().share(machine, false, step);
    return time.plus(ifDown - ifUp, factors.up(machine)).atMost(machine.count() * ifDown);
  }

  private Distribution randomDemand(Part part) {
    return Distribution.discrete(
        part.demandLevels().stream().map(level -> demand(part, part.demand(index, level))).toList(),
        part.demandLevels().stream().mapToDouble(Part.DemandLevel::probability).toArray());
  }

  private Outcome demand(Part part, double rate) {
    return Outcome.of(Parameter.rhs(requireNonNull(balances.get(part.name()))), -step * rate);
  }

  /** Returns the outcome with these rates of the random demands, and the mean of those left out. */
  Outcome demands(Map<String, Double> rates) {
    Outcome outcome = Outcome.none();
    for (Part part : workshop.parts()) {
      if (part.demandLevels().size() > 1) {
        outcome = outcome.and(demand(part, rates.getOrDefault(part.name(), part.demand(index))));
      }
    }
    return outcome;
  }

  static String name(String role, Object subject) {
    return NAMES.intern(role + "[" + subject + "]");
  }

  Expression stock(String name) {
    Expression stock = stocks.get(name);
    if (stock == null) {
      throw new IllegalArgumentException(Names.unknown("stock", name, stocks.keySet()));
    }
    return stock;
  }

  /** Pairs each variable of a stock with the one that takes its place in another period. */
  Map<Variable, Variable> carriedTo(Period other) {
    Map<Variable, Variable> pairs = new LinkedHashMap<>();
    stocks.forEach(
        (name, stock) -> {
          Iterator<Variable> later = other.stock(name).terms().keySet().iterator();
          stock.terms().keySet().forEach(variable -> pairs.put(variable, later.next()));
        });
    return pairs;
  }

  /** Returns the values of the variables that the next period uses, given the stocks. */
  ToDoubleFunction<Variable> endingAt(Map<String, Double> levels) {
    Map<Variable, Double> values = new HashMap<>();
    levels.forEach(
        (name, level) ->
            stock(name)
                .terms()
                .forEach((part, sign) -> values.put(part, Math.max(0, sign * level))));
    return variable -> values.getOrDefault(variable, 0.0);
  }

  /** Returns the capacities of a machine state, where they can differ from the template's. */
  Outcome capacities(MachineState state) {
    Outcome.Builder data = Outcome.builder();
    for (int m = 0; m < capacities.size(); m++) {
      Machine machine = workshop.machines().get(m);
      int down = state.countDown(machine);
      if (machine.isReliable() ? down > 0 : factors == null) {
        data.set(
            Parameter.rhs(capacities.get(m)), workshop.capacityRule().total(machine, down, step));
      }
    }
    return data.build();
  }

  /** Returns all that a machine state changes, in either formulation. */
  Outcome machines(MachineState state) {
    return factors == null ? capacities(state) : capacities(state).and(factors.reaching(state));
  }

  private static Expression.Builder sum(Map<String, Expression.Builder> sums, String key) {
    return sums.computeIfAbsent(key, unused -> Expression.builder());
  }
}
