package org.coppice.flowcontrol.policy;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.benders.BendersSession;
import org.coppice.flowcontrol.ValueFunction.Piece;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/**
 * Collects the tangent planes of a value function along a leg of a grid. Between two points, the
 * planes are furthest from the convex function where they cross, so that is where to look next.
 */
final class Tangents {
  private static final double SAME_SLOPE = 1e-9;

  /** Planes that miss the function by less than this share of it differ by rounding alone. */
  private static final double ROUNDING = 1e-9;

  private static final double RESIDUE = 1e-12;

  private record Tangent(Map<String, Double> stocks, double value, Piece plane) {}

  private final WorkshopProgram model;
  private final BendersSession session;
  private final Engine engine;
  private final double gap;
  private final List<Piece> planes = new ArrayList<>();

  private Tangents(WorkshopProgram model, BendersSession session, Engine engine) {
    this.model = model;
    this.session = session;
    this.engine = engine;
    gap = Math.max(ROUNDING, 2 * engine.sharpened().solver().options().gap());
  }

  static ImmutableList<Piece> along(Engine engine, Workshop block, Grid grid, Leg leg) {
    WorkshopProgram model = WorkshopProgram.of(block.withInitialState(leg.state()));
    try (BendersSession session = engine.sharpened().open(model)) {
      Tangents tangents = new Tangents(model, session, engine);
      Tangent last = tangents.at(grid.point(leg.previous()));
      for (int number : leg.points()) {
        Tangent next = tangents.at(grid.point(number));
        tangents.keep(next.plane());
        tangents.refine(last, next);
        last = next;
      }
      return ImmutableList.copyOf(tangents.planes);
    }
  }

  private Tangent at(Map<String, Double> someStocks) {
    Result result = Engine.solved(session.solve(model.startingFrom(someStocks)));
    if (engine.judge(result) != Status.OPTIMAL) {
      throw new UnsolvedException(
          result.status() == Status.CONVERGED ? Status.ITERATION_LIMIT : result.status(),
          "a block was not solved to optimality, which its tangents need; use shorter blocks");
    }
    Map<String, Double> stocks = new LinkedHashMap<>(model.workshop().initialStocks());
    stocks.putAll(someStocks);
    Map<String, Double> slopes = model.slopes(result.solution().orElseThrow());
    double intercept = result.lowerBound() - new Piece(0, slopes).at(stocks);
    // What cancellation leaves over would spoil the scaling of the program that gets the plane.
    boolean residue = Math.abs(intercept) < RESIDUE * (1 + Math.abs(result.lowerBound()));
    return new Tangent(stocks, result.lowerBound(), new Piece(residue ? 0 : intercept, slopes));
  }

  private void refine(Tangent from, Tangent to) {
    double shortAtFrom = from.value() - to.plane().at(from.stocks());
    double shortAtTo = to.value() - from.plane().at(to.stocks());
    if (Math.min(shortAtFrom, shortAtTo) <= tolerance(Math.min(from.value(), to.value()))) {
      return;
    }
    double share = shortAtFrom / (shortAtFrom + shortAtTo);
    Map<String, Double> crossing = new LinkedHashMap<>();
    from.stocks()
        .forEach(
            (stock, start) ->
                crossing.put(
                    stock, start + share * (requireNonNull(to.stocks().get(stock)) - start)));
    Tangent middle = at(crossing);
    if (middle.value() - from.plane().at(crossing) > tolerance(middle.value())) {
      keep(middle.plane());
      refine(from, middle);
      refine(middle, to);
    }
  }

  private double tolerance(double value) {
    return gap * (Math.abs(value) + 0.1);
  }

  /** Tangents with the same slopes are the same plane. */
  private void keep(Piece plane) {
    if (planes.stream().noneMatch(known -> sameSlopes(known, plane))) {
      planes.add(plane);
    }
  }

  private static boolean sameSlopes(Piece first, Piece second) {
    double size = 0;
    double difference = 0;
    for (Map.Entry<String, Double> slope : first.slopes().entrySet()) {
      size += Math.abs(slope.getValue());
      difference += Math.abs(slope.getValue() - second.slopes().getOrDefault(slope.getKey(), 0.0));
    }
    return difference <= SAME_SLOPE * size;
  }
}
