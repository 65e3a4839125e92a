package org.coppice.flowcontrol.policy;

import com.google.common.collect.ImmutableList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.coppice.benders.BendersSession;
import org.coppice.flowcontrol.MachineState;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.flowcontrol.policy.WorkshopSolver.Progress;
import org.coppice.solver.Result;

/** Solves a grid leg by leg. Cuts do not depend on the initial stocks, so a leg keeps them all. */
final class GridWalk {
  private GridWalk() {}

  static GridPolicy solve(
      Engine engine, Workshop workshop, Grid grid, List<MachineState> states, Progress progress) {
    check(workshop, grid);
    List<MachineState> distinct =
        states.stream().map(s -> workshop.withInitialState(s).initialState()).distinct().toList();
    List<Leg> legs = Leg.of(grid, distinct);
    List<ImmutableList<GridPoint>> solved =
        Batch.run(
            engine,
            legs,
            grid.size() * distinct.size(),
            progress,
            (own, leg, finished) -> walk(own, workshop, grid, leg, finished));
    Map<MachineState, SortedMap<Integer, GridPoint>> numbered = new LinkedHashMap<>();
    for (int k = 0; k < legs.size(); k++) {
      Leg leg = legs.get(k);
      for (int p = 0; p < leg.points().size(); p++) {
        numbered
            .computeIfAbsent(leg.state(), state -> new TreeMap<>())
            .put(leg.points().get(p), solved.get(k).get(p));
      }
    }
    Map<MachineState, List<GridPoint>> points = new LinkedHashMap<>();
    numbered.forEach((state, byNumber) -> points.put(state, List.copyOf(byNumber.values())));
    return new GridPolicy(grid, points);
  }

  /** Refuses unknown stocks and impossible levels before any work, by the grid's two corners. */
  static void check(Workshop workshop, Grid grid) {
    workshop.withInitialStocks(grid.point(0)).withInitialStocks(grid.point(grid.size() - 1));
  }

  private static ImmutableList<GridPoint> walk(
      Engine engine, Workshop workshop, Grid grid, Leg leg, Consumer<Object> finished) {
    WorkshopProgram model = engine.model(workshop.withInitialState(leg.state()));
    ImmutableList.Builder<GridPoint> points = ImmutableList.builder();
    try (BendersSession session = engine.open(model)) {
      for (int number : leg.points()) {
        Map<String, Double> stocks = grid.point(number);
        Result result = Engine.solved(session.solve(model.startingFrom(stocks)));
        GridPoint point = new GridPoint(model, stocks, result);
        points.add(point);
        finished.accept(point);
      }
    }
    return points.build();
  }
}
