package org.coppice.flowcontrol.policy;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Range;
import java.util.Map;
import org.coppice.extensive.ExtensiveSolver;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Route;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.StageBuilder;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Solver;
import org.coppice.solver.Status;

/** The initial stocks from which one period reaches the hedging levels: a one-period LP. */
final class Plateau {
  private final WorkshopProgram period;
  private final Map<String, Double> levels;
  private final StochasticProgram reaching;
  private final Solver solver;

  Plateau(Workshop workshop, Map<String, Double> levels, SolveOptions options) {
    this.levels = levels;
    period = WorkshopProgram.of(workshop.slice(0, 1).toBuilder().terminalCost(Map.of()).build());
    solver =
        ExtensiveSolver.create(
            SolveOptions.defaults().withBackend(options.backend()).withThreads(1));
    ProgramBuilder model = period.program().copyStages();
    StageBuilder stage = model.stage(0);
    for (Route route : workshop.routes()) {
      for (int s = 0; s < route.operations().size(); s++) {
        addTarget(stage, route.buffer(s), true, route.operations().get(s).wipCost() > 0);
      }
    }
    for (Part part : workshop.parts()) {
      addTarget(stage, part.name(), part.backlogCost() > 0, part.inventoryCost() > 0);
    }
    Outcome.Builder costs = Outcome.builder();
    for (Variable variable : period.program().stage(0).variables()) {
      costs.set(Parameter.cost(variable), 0);
    }
    stage.addNode(
        "plateau", period.program().root().data().and(period.freeStocks()).and(costs.build()));
    reaching = model.build();
  }

  Map<String, Range<Double>> ranges() {
    ImmutableMap.Builder<String, Range<Double>> ranges = ImmutableMap.builder();
    for (String stock : levels.keySet()) {
      double from = extreme(stock, 1);
      ranges.put(stock, Range.closed(from, Math.max(from, extreme(stock, -1))));
    }
    return ranges.buildOrThrow();
  }

  boolean holdsLevels() {
    return solver.solve(reaching.withFirstStage(period.startingFrom(levels))).status()
        == Status.OPTIMAL;
  }

  /** On a side where it costs nothing, a stock may end past its level. */
  private void addTarget(StageBuilder stage, String name, boolean lessCosts, boolean moreCosts) {
    Expression stock = period.stock(0, name);
    double level = requireNonNull(levels.get(name));
    if (lessCosts) {
      stage.addConstraint("least " + name, stock.atLeast(level));
    }
    if (moreCosts) {
      stage.addConstraint("most " + name, stock.atMost(level));
    }
  }

  private double extreme(String stock, int sign) {
    Variable initial = period.initialStock(stock);
    Result result =
        solver.solve(reaching.withFirstStage(Outcome.of(Parameter.cost(initial), sign)));
    return result.status() == Status.UNBOUNDED
        ? sign * Double.NEGATIVE_INFINITY
        : Engine.solved(result).value(initial) + 0.0;
  }
}
