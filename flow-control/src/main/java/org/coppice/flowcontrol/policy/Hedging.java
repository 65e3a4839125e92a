package org.coppice.flowcontrol.policy;

import com.google.common.collect.Range;
import java.util.LinkedHashMap;
import java.util.Map;
import org.coppice.benders.BendersSession;
import org.coppice.flowcontrol.Route;
import org.coppice.flowcontrol.Workshop;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.solver.Result;
import org.coppice.solver.Status;

/** Finds a hedging point by freeing the initial stocks. */
final class Hedging {
  private Hedging() {}

  static HedgingPoint solve(Engine engine, Workshop workshop, Runnable tick) {
    WorkshopProgram model = WorkshopProgram.of(workshop);
    try (BendersSession session = engine.sharpened().open(model)) {
      Result result = Engine.solved(session.solve(model.freeStocks()));
      Status status = engine.judge(result);
      Map<String, Double> levels = new LinkedHashMap<>(model.stocks(0, result::value));
      for (Route route : workshop.routes()) {
        // Release has no limit, so a first buffer is never worth filling, even if that is free.
        levels.put(route.buffer(0), 0.0);
      }
      Plateau plateau = new Plateau(workshop, levels, engine.solver().options());
      Map<String, Range<Double>> ranges = new LinkedHashMap<>(plateau.ranges());
      Ties ties = new Ties(model, session, result);
      boolean tied = status == Status.OPTIMAL && ties.exist();
      if (tied) {
        ranges.replaceAll(ties::widen);
      }
      tick.run();
      return new HedgingPoint(
          workshop.initialState(),
          new HedgingPoint.Solve(status, result.objective(), result.lpSolves() + ties.lpSolves()),
          levels,
          ranges,
          plateau.holdsLevels(),
          tied);
    }
  }
}
