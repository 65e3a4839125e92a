package org.coppice.flowcontrol.policy;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Range;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.coppice.benders.BendersSession;
import org.coppice.flowcontrol.WorkshopProgram;
import org.coppice.model.Expression;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Variable;
import org.coppice.solver.BoundKind;
import org.coppice.solver.Result;

/**
 * Looks for other hedging levels that are as good, as when two parts are alike. A slight tilt of
 * the objective moves an LP's solution to the far end of its optimal face, and no further.
 */
final class Ties {
  /** The share of the cost by which a tilt changes it over one period's demand. */
  private static final double TILT = 1e-5;

  /** The share of one period's demand below which a difference in stocks is rounding. */
  private static final double RESOLUTION = 1e-2;

  /** The share of the cost within which two costs are the same. */
  private static final double SAME_COST = 5e-9;

  private final WorkshopProgram model;
  private final BendersSession session;
  private final Result best;
  private final double slope;
  private final double resolution;
  private long lpSolves;

  Ties(WorkshopProgram model, BendersSession session, Result best) {
    this.model = model;
    this.session = session;
    this.best = best;
    double demand =
        model.workshop().parts().stream().mapToDouble(part -> part.demand(0)).max().orElseThrow()
            * model.workshop().step(0);
    double scale = demand > 0 ? demand : 1;
    slope = TILT * (Math.abs(best.objective()) + 0.1) / scale;
    resolution = RESOLUTION * scale;
  }

  long lpSolves() {
    return lpSolves;
  }

  /** Tilts both ways along a random direction, which no face of optimal levels is square to. */
  boolean exist() {
    SplittableRandom random = new SplittableRandom(0);
    Map<String, Double> levels = new LinkedHashMap<>(model.stocks(0, best::value));
    levels.keySet().removeIf(this::isFreeToHold);
    Expression.Builder direction = Expression.builder();
    levels.keySet().forEach(s -> direction.add(random.nextDouble(0.25, 1), model.stock(0, s)));
    for (int sign : new int[] {1, -1}) {
      Map<String, Double> other =
          optimumTilted(direction.build().times(sign))
              .map(result -> model.stocks(0, result::value))
              .orElse(levels);
      for (Map.Entry<String, Double> level : levels.entrySet()) {
        if (Math.abs(requireNonNull(other.get(level.getKey())) - level.getValue()) > resolution) {
          return true;
        }
      }
    }
    return false;
  }

  /** Widens the range of an initial stock to take in those that reach the other levels. */
  Range<Double> widen(String stock, Range<Double> range) {
    return Range.closed(
        furthest(stock, range.lowerEndpoint(), -1), furthest(stock, range.upperEndpoint(), 1));
  }

  private double furthest(String stock, double known, int side) {
    if (Double.isInfinite(known)) {
      return known;
    }
    Variable initial = model.initialStock(stock);
    return optimumTilted(initial.times(-side))
        .map(result -> result.value(initial) + 0.0)
        .filter(level -> side * (level - known) > resolution)
        .orElse(known);
  }

  /** Returns the solution under a tilt, if it is optimal without the tilt too. */
  private Optional<Result> optimumTilted(Expression direction) {
    Outcome.Builder costs = Outcome.builder();
    direction
        .terms()
        .forEach((v, weight) -> costs.set(Parameter.cost(v), v.cost() + slope * weight));
    Result result = Engine.uncancelled(session.solve(model.freeStocks().and(costs.build())));
    lpSolves += result.lpSolves();
    if (result.solution().isEmpty() || result.boundKind() != BoundKind.EXACT) {
      return Optional.empty();
    }
    double cost = result.objective();
    for (Map.Entry<Variable, Double> term : direction.terms().entrySet()) {
      cost -= slope * term.getValue() * result.value(term.getKey());
    }
    return Result.relativeGap(best.objective(), cost) <= SAME_COST
        ? Optional.of(result)
        : Optional.empty();
  }

  /** A tilt would send such a stock off without limit. */
  private boolean isFreeToHold(String stock) {
    return model.stock(0, stock).terms().keySet().stream().anyMatch(v -> v.cost() <= slope);
  }
}
