package org.coppice.flowcontrol;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.coppice.model.Constraint;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.StageBuilder;
import org.coppice.model.Variable;

/** The variables and rows of one period: equations (23) to (30) of the paper. */
final class Period implements Serializable {
  final Map<String, Variable> release = new LinkedHashMap<>();
  final Map<String, Variable> processing = new LinkedHashMap<>();

  /** Each stock at the period's end, and the row that defines it. */
  final Map<String, Expression> stocks = new LinkedHashMap<>();

  final Map<String, Constraint> balances = new LinkedHashMap<>();
  private final List<Machine> machines;
  private final List<Constraint> capacities = new ArrayList<>();

  Period(Workshop workshop, StageBuilder stage, Map<String, ? extends Expression> before) {
    machines = workshop.machines();
    double step = workshop.step(stage.index());
    Map<String, Expression.Builder> inflow = new HashMap<>();
    Map<String, Expression.Builder> busy = new HashMap<>();
    for (Route route : workshop.routes()) {
      Variable upstream = stage.addVariable(name("release", route), 0);
      release.put(route.name(), upstream);
      for (int s = 0; s < route.operations().size(); s++) {
        Operation operation = route.operations().get(s);
        String buffer = route.buffer(s);
        Variable rate = stage.addVariable(name("process", buffer), 0);
        processing.put(buffer, rate);
        stocks.put(buffer, stage.addVariable(name("level", buffer), step * operation.wipCost()));
        sum(inflow, buffer).add(1, upstream).add(-1, rate);
        sum(busy, operation.machine()).add(operation.time(), rate);
        upstream = rate;
      }
      sum(inflow, route.part()).add(1, upstream);
    }
    for (Part part : workshop.parts()) {
      Variable inventory = stage.addVariable(name("inventory", part), step * part.inventoryCost());
      Variable backlog = stage.addVariable(name("backlog", part), step * part.backlogCost());
      stocks.put(part.name(), inventory.minus(backlog));
      sum(inflow, part.name()).add(-part.demand(stage.index()));
    }
    before.forEach(
        (stock, earlier) -> {
          Expression reached = earlier.plus(step, sum(inflow, stock).build());
          Expression balance = stock(stock).minus(reached);
          balances.put(stock, stage.addConstraint(name("balance", stock), balance.equalTo(0)));
        });
    for (Machine machine : machines) {
      Expression time = sum(busy, machine.name()).build();
      capacities.add(stage.addConstraint(name("capacity", machine), time.atMost(1)));
    }
  }

  static String name(String role, Object subject) {
    return role + "[" + subject + "]";
  }

  Expression stock(String name) {
    Expression stock = stocks.get(name);
    if (stock == null) {
      throw new IllegalArgumentException(Names.unknown("stock", name, stocks.keySet()));
    }
    return stock;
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
    for (int m = 0; m < machines.size(); m++) {
      Machine machine = machines.get(m);
      if (!machine.isReliable() || !state.isUp(machine)) {
        data.set(Parameter.rhs(capacities.get(m)), state.isUp(machine) ? 1 : 0);
      }
    }
    return data.build();
  }

  private static Expression.Builder sum(Map<String, Expression.Builder> sums, String key) {
    return sums.computeIfAbsent(key, unused -> Expression.builder());
  }
}
