package org.coppice.flowcontrol;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.model.Constraint;
import org.coppice.model.Expression;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;

/** The share of demand that a workshop can meet when each machine gives its mean availability. */
final class Capacity {
  private static final double TOLERANCE = 1e-7;

  private final Map<String, Constraint> machineRows = new HashMap<>();
  private final Map<String, Variable> releases = new HashMap<>();
  private final Map<String, Variable> rates = new HashMap<>();
  private final Result result;

  private Capacity(Workshop workshop) {
    ProgramBuilder model = StochasticProgram.maximize("capacity");
    StageBuilder stage = model.addStage("long run");
    Variable ratio = stage.addVariable("ratio", 1);
    Map<String, Expression.Builder> made = new HashMap<>();
    Map<String, Expression.Builder> busy = new HashMap<>();
    for (Route route : workshop.routes()) {
      Variable flow = stage.addVariable("flow " + route, 0);
      releases.put(route.name(), flow);
      Expression arriving = flow;
      for (int s = 0; s < route.operations().size(); s++) {
        Operation step = route.operations().get(s);
        Expression.Builder taken = Expression.builder();
        for (int o = 0; o < step.options().size(); o++) {
          Variable rate = stage.addVariable("rate " + route.activity(s, o), 0);
          rates.put(route.activity(s, o), rate);
          taken.add(1, rate);
          sum(busy, step.options().get(o).machine()).add(step.options().get(o).time(), rate);
        }
        stage.addConstraint("pass " + route.buffer(s), arriving.minus(taken.build()).equalTo(0));
        arriving = taken.build().times(step.goodShare());
      }
      sum(made, route.part()).add(1, arriving);
    }
    for (Part part : workshop.parts()) {
      Expression.Builder excess = sum(made, part.name()).add(-meanDemand(workshop, part), ratio);
      stage.addConstraint("demand " + part, excess.build().equalTo(0));
    }
    for (Machine machine : workshop.machines()) {
      Expression time = sum(busy, machine.name()).build();
      machineRows.put(
          machine.name(),
          stage.addConstraint(
              "time " + machine, time.atMost(machine.count() * machine.availability())));
    }
    result = ExtensiveSolver.create(SolveOptions.defaults().withThreads(1)).solve(model.build());
  }

  static double ratio(Workshop workshop) {
    return new Capacity(workshop).ratio();
  }

  static Rates steadyRates(Workshop workshop) {
    Capacity capacity = new Capacity(workshop);
    double ratio = capacity.ratio();
    if (ratio <= 0 || Double.isInfinite(ratio)) {
      return Rates.of(workshop, Map.of(), Map.of());
    }
    Function<Variable, Double> rate = v -> Math.max(0, capacity.result.value(v)) / ratio;
    return Rates.of(
        workshop,
        Maps.transformValues(capacity.releases, rate::apply),
        Maps.transformValues(capacity.rates, rate::apply));
  }

  private double ratio() {
    return result.status() == Status.UNBOUNDED ? Double.POSITIVE_INFINITY : result.objective();
  }

  static Optional<String> warning(Workshop workshop) {
    Capacity capacity = new Capacity(workshop);
    if (!(capacity.ratio() < 1 - TOLERANCE)) {
      return Optional.empty();
    }
    NodeSolution solution = capacity.result.solution().orElseThrow();
    List<String> bottlenecks = new ArrayList<>();
    for (Machine machine : workshop.machines()) {
      Constraint row = capacity.machineRows.get(machine.name());
      if (row != null && solution.dual(row) > TOLERANCE * capacity.ratio()) {
        bottlenecks.add(machine.name());
      }
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "demand exceeds long-run capacity: the machines can meet %.1f%% of it (limited by %s),"
                + " so backlogs grow with the horizon",
            Math.floor(1000 * capacity.ratio() + TOLERANCE) / 10,
            String.join(", ", bottlenecks)));
  }

  private static double meanDemand(Workshop workshop, Part part) {
    double total = 0;
    for (int k = 0; k < workshop.periods(); k++) {
      total += part.demand(k) * workshop.step(k);
    }
    return total / workshop.horizon();
  }

  private static Expression.Builder sum(Map<String, Expression.Builder> sums, String key) {
    return sums.computeIfAbsent(key, unused -> Expression.builder());
  }
}
