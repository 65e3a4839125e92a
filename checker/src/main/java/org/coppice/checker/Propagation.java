package org.coppice.checker;

import java.util.Arrays;
import java.util.List;
import org.coppice.model.Parameter.Kind;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Derives bounds that each variable keeps in every feasible policy, at every node of its stage.
 *
 * <p>A row confines each of its terms to its limits less the other terms. Rows are taken with the
 * {@link Hull} of their numbers, so the result holds for all outcomes. It is valid after any number
 * of steps.
 */
final class Propagation {
  private static final int MOST_SWEEPS = 3;
  private static final int MOST_ROUNDS_PER_STAGE = 10;

  /** A bound is needed for its order of magnitude, so a smaller gain starts no further round. */
  private static final double WORTHWHILE_GAIN = 0.25;

  private final Interval[][] bounds;

  /** For each stage, the first stage from which no path ends before it gets there. */
  private final int[] surelyReachedFrom;

  private Propagation(StochasticProgram program, List<Hull> hulls) {
    bounds = new Interval[hulls.size()][];
    surelyReachedFrom = new int[hulls.size()];
    for (int t = 0; t < bounds.length; t++) {
      bounds[t] = new Interval[hulls.get(t).template.variableCount];
      Arrays.setAll(bounds[t], hulls.get(t)::bounds);
      if (t > 0) {
        boolean mayEnd = program.nodes(t - 1).stream().anyMatch(n -> n.transitions().isEmpty());
        surelyReachedFrom[t] = mayEnd ? t : surelyReachedFrom[t - 1];
      }
    }
  }

  /** Returns the bounds, by stage and index. */
  static Interval[][] bounds(StochasticProgram program, List<Hull> hulls) {
    Propagation propagation = new Propagation(program, hulls);
    boolean gained = true;
    for (int sweep = 0; gained && sweep < MOST_SWEEPS; sweep++) {
      gained = false;
      // Sweeps run forwards and backwards in turn.
      for (int k = 0; k < hulls.size(); k++) {
        gained |= propagation.tightenByStage(hulls.get(sweep % 2 == 0 ? k : hulls.size() - 1 - k));
      }
    }
    return propagation.bounds;
  }

  private boolean tightenByStage(Hull hull) {
    for (int round = 0; round < MOST_ROUNDS_PER_STAGE; round++) {
      boolean gained = false;
      for (int row = 0; row < hull.template.rowCount; row++) {
        gained |= tightenByRow(hull, row);
      }
      if (!gained) {
        return round > 0;
      }
    }
    return true;
  }

  private boolean tightenByRow(Hull hull, int row) {
    Template template = hull.template;
    int first = template.rowStart[row];
    int length = template.rowStart[row + 1] - first;
    Interval[] termsFrom = new Interval[length + 1];
    termsFrom[length] = Interval.ZERO;
    for (int k = length - 1; k >= 0; k--) {
      termsFrom[k] = termsFrom[k + 1].plus(term(hull, first + k));
    }
    boolean gained = false;
    Interval room = hull.rowLimits(row);
    for (int k = 0; k < length; k++) {
      Variable variable = template.columns.get(template.columnOfEntry[first + k]);
      // A later row says nothing about a decision on a path that ends before it.
      if (variable.stage() >= surelyReachedFrom[template.stage.index()]) {
        Interval coefficient = hull.of(Kind.COEFFICIENT, first + k);
        gained |= tighten(variable, room.minus(termsFrom[k + 1]).dividedBy(coefficient));
      }
      room = room.minus(term(hull, first + k));
    }
    return gained;
  }

  private Interval term(Hull hull, int entry) {
    Variable variable = hull.template.columns.get(hull.template.columnOfEntry[entry]);
    return hull.of(Kind.COEFFICIENT, entry).times(bounds[variable.stage()][variable.index()]);
  }

  private boolean tighten(Variable variable, Interval implied) {
    Interval old = bounds[variable.stage()][variable.index()];
    double lower = Math.max(old.lower(), implied.lower());
    double upper = Math.min(old.upper(), implied.upper());
    if (lower > upper) {
      // Rounded data often conflict by a last digit. Infeasibility is for the certificate to claim.
      return false;
    }
    bounds[variable.stage()][variable.index()] = new Interval(lower, upper);
    return lower - old.lower() > WORTHWHILE_GAIN * Math.abs(lower)
        || old.upper() - upper > WORTHWHILE_GAIN * Math.abs(upper);
  }
}
