package org.coppice.flowcontrol.policy;

import java.util.LinkedHashMap;
import java.util.Map;
import org.coppice.benders.BendersSession;
import org.coppice.flowcontrol.Route;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.solver.Result;

/** Finds a hedging point by freeing the initial stocks. */
final class Hedging {
  private Hedging() {}

  static HedgingPoint solve(Engine engine, Workshop workshop, Runnable tick) {
    WorkshopProgram model = WorkshopProgram.of(workshop);
    Result result;
    try (BendersSession session = engine.sharpened().open(model)) {
      result = Engine.solved(session.solve(model.freeStocks()));
    }
    Map<String, Double> levels = new LinkedHashMap<>(model.stocks(0, result::value));
    for (Route route : workshop.routes()) {
      // Release has no limit, so a first buffer is never worth filling, even if that is free.
      levels.put(route.buffer(0), 0.0);
    }
    Plateau plateau = new Plateau(workshop, levels, engine.solver().options());
    HedgingPoint point =
        new HedgingPoint(workshop.initialState(), engine.judge(result), result, levels, plateau);
    tick.run();
    return point;
  }
}
