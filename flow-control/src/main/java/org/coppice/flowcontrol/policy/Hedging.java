package org.coppice.flowcontrol.policy;

import com.google.common.collect.Range;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.coppice.benders.BendersSession;
import org.coppice.flowcontrol.Part;
import org.coppice.flowcontrol.Route;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/** Finds a hedging point by freeing the initial stocks. */
final class Hedging {
  /** Levels whose cost may lie further than this above the optimum are no advice. */
  private static final double WIDEST_GAP = 0.25;

  private Hedging() {}

  static HedgingPoint solve(Engine engine, Workshop workshop, Consumer<Object> finished) {
    HedgingPoint point = find(engine, workshop);
    finished.accept(point);
    return point;
  }

  private static HedgingPoint find(Engine engine, Workshop workshop) {
    WorkshopProgram model = engine.model(workshop);
    // The bounds of a cycle only approach each other, so every further digit is dear.
    boolean sharp = !workshop.isStationary();
    try (BendersSession session = (sharp ? engine.sharpened() : engine).open(model)) {
      Result result = Engine.solved(session.solve(model.freeStocks()));
      Status status = engine.judge(result);
      if (status != Status.OPTIMAL && !(result.gap() <= WIDEST_GAP)) {
        return new HedgingPoint(
            workshop, HedgingPoint.Solve.of(status, result, 0), Map.of(), Map.of(), false, false);
      }
      Map<String, Double> levels = useful(workshop, model.stocks(0, result::value));
      Plateau plateau = new Plateau(workshop, levels, engine.solver().options());
      Map<String, Range<Double>> ranges = new LinkedHashMap<>(plateau.ranges());
      Ties ties = new Ties(model, session, result);
      boolean tied = sharp && status == Status.OPTIMAL && ties.exist();
      if (tied) {
        ranges.replaceAll(ties::widen);
      }
      return new HedgingPoint(
          workshop,
          HedgingPoint.Solve.of(status, result, ties.lpSolves()),
          levels,
          ranges,
          plateau.holdsLevels(),
          tied);
    }
  }

  /** Where holding is free, an LP may go as far as the solver lets it. This takes that back. */
  private static Map<String, Double> useful(Workshop workshop, Map<String, Double> found) {
    Map<String, Double> levels = new LinkedHashMap<>(found);
    for (Route route : workshop.routes()) {
      double most = demandToCome(workshop, route.part());
      levels.merge(route.part(), most, Math::min);
      for (int s = route.operations().size() - 1; s > 0; s--) {
        most /= route.operations().get(s).goodShare();
        levels.merge(route.buffer(s), most, Math::min);
      }
      // Release has no limit, so a first buffer is never worth filling.
      levels.put(route.buffer(0), 0.0);
    }
    return levels;
  }

  /** Returns the most that can be asked for after the first period. */
  private static double demandToCome(Workshop workshop, String name) {
    if (workshop.isStationary() || !workshop.terminalCost().isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    Part part =
        workshop.parts().stream().filter(p -> p.name().equals(name)).findAny().orElseThrow();
    Part.DemandLevel highest =
        Collections.max(part.demandLevels(), Comparator.comparingDouble(Part.DemandLevel::factor));
    return IntStream.range(1, workshop.periods())
        .mapToDouble(k -> workshop.step(k) * part.demand(k, highest))
        .sum();
  }
}
