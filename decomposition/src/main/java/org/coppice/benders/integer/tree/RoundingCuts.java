package org.coppice.benders.integer.tree;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.integer.space.Finding;
import org.coppice.benders.node.CutRows;
import org.coppice.internal.Tolerances;
import org.coppice.support.WorkMeter;
import org.jspecify.annotations.Nullable;

/**
 * Mixed-integer rounding of pairs of Benders cuts (Bodur and Luedtke, 2017). A group's value less
 * one of its cuts is a continuous slack, so another of its cuts can be rounded on the integer
 * components of the state. The result is a cut of the same group, which holds at all states whose
 * integer components are whole.
 */
public final class RoundingCuts {
  /** A right-hand side nearer than this to a whole number gives a cut that is mostly rounding. */
  private static final double LEAST_FRACTION = 0.01;

  /** So does a divisor that goes more often than this into the other terms. */
  private static final double LARGEST_QUOTIENT = 1e5;

  /** About the nanoseconds that it takes to round one term. */
  private static final long WORK_PER_TERM = 15;

  private final NodeModel model;
  private final double[] state;

  /** By component: the bound from which it is measured, and 1 for a lower one or else -1. */
  private final double[] origin;

  private final int[] side;

  /** The best rounding so far. */
  private record Rounded(Cut base, double[] terms, double rest, double divisor, double value) {}

  private RoundingCuts(NodeModel model) {
    this.model = model;
    state = model.outgoing(model.primal());
    origin = new double[state.length];
    side = new int[state.length];
    for (int k = 0; k < state.length; k++) {
      double low = model.lower[model.block.outgoing[k]];
      double high = model.upper[model.block.outgoing[k]];
      side[k] = state[k] - low <= high - state[k] ? 1 : -1;
      origin[k] = side[k] > 0 ? low : high;
    }
  }

  /**
   * Returns for each group the cut that the model's last solution violates by most.
   *
   * @param notable the least by which such cuts, if every group had one, should raise its cost
   */
  public static List<Finding> of(NodeModel model, double notable) {
    double leastGain = notable / model.future.groups().length + Tolerances.LP;
    RoundingCuts rounding = new RoundingCuts(model);
    ListMultimap<Integer, Cut> tight = ArrayListMultimap.create();
    for (CutRows.Row<SearchCuts.Key> row : model.cuts.rows.all()) {
      if (!row.cut.feasibility()
          && row.key.cell().id == 0
          && row.cut.valueAt(rounding.state) >= rounding.believed(row.group, -leastGain)) {
        tight.put(row.group, row.cut);
      }
    }
    List<Finding> found = new ArrayList<>();
    for (int g = 0; g < model.future.groups().length; g++) {
      Cut cut = rounding.best(tight.get(g), rounding.believed(g, leastGain));
      if (cut != null) {
        found.add(new Finding.CellCut(model.future.groups()[g].id(), 0, cut));
      }
    }
    return found;
  }

  /** Returns a group's value in the LP, plus what would change the objective by some amount. */
  private double believed(int position, double more) {
    return (model.primal()[model.groupColumn(position)] + more) / model.future.weights()[position];
  }

  private @Nullable Cut best(List<Cut> cuts, double toBeat) {
    Rounded best = null;
    for (int base = 0; base < cuts.size(); base++) {
      for (int other = 0; other < cuts.size(); other++) {
        Rounded own = base == other ? null : round(cuts.get(base), cuts.get(other));
        best = own != null && own.value > (best == null ? toBeat : best.value) ? own : best;
      }
    }
    return best == null ? null : toCut(best);
  }

  /** Rounds {@code slack + terms . distances >= rest}, where the slack is that of the base. */
  private @Nullable Rounded round(Cut base, Cut other) {
    double[] terms = new double[state.length];
    double rest = other.intercept() - base.intercept();
    double size = 0;
    IntArrayList moved = new IntArrayList();
    for (int k = 0; k < state.length; k++) {
      double difference = base.slope()[k] - other.slope()[k];
      if (difference != 0) {
        terms[k] = side[k] * difference;
        rest -= difference * origin[k];
        size += Math.abs(difference) * (1 + Math.abs(origin[k]));
        if (state[k] != origin[k]) {
          moved.add(k);
        }
      }
    }
    Rounded best = null;
    double floor = base.valueAt(state);
    for (int k : moved) {
      double divisor = Math.abs(terms[k]);
      double fraction = rest / divisor - Math.floor(rest / divisor);
      if (model.integerState[k]
          && Math.abs(state[k] - Math.rint(state[k])) > Tolerances.INTEGRALITY
          && size + Math.abs(rest) < LARGEST_QUOTIENT * divisor
          && Math.min(fraction, 1 - fraction) > LEAST_FRACTION) {
        double value = floor + divisor * fraction * Math.ceil(rest / divisor);
        for (int i = 0; i < moved.size(); i++) {
          int j = moved.getInt(i);
          value -= coefficient(j, terms[j], divisor, fraction) * side[j] * (state[j] - origin[j]);
        }
        best =
            best == null || value > best.value
                ? new Rounded(base, terms, rest, divisor, value)
                : best;
        WorkMeter.add(WORK_PER_TERM * moved.size());
      }
    }
    WorkMeter.add(WORK_PER_TERM * state.length);
    return best;
  }

  private double coefficient(int component, double term, double divisor, double fraction) {
    if (!model.integerState[component]) {
      return Math.max(0, term);
    }
    double whole = Math.floor(term / divisor);
    return divisor * (fraction * whole + Math.min(term / divisor - whole, fraction));
  }

  private Cut toCut(Rounded rounded) {
    double quotient = rounded.rest / rounded.divisor;
    double fraction = quotient - Math.floor(quotient);
    double intercept = rounded.base.intercept() + rounded.divisor * fraction * Math.ceil(quotient);
    double size = Math.abs(intercept);
    double[] slope = rounded.base.slope().clone();
    for (int k = 0; k < slope.length; k++) {
      if (rounded.terms[k] != 0) {
        double change = side[k] * coefficient(k, rounded.terms[k], rounded.divisor, fraction);
        slope[k] -= change;
        intercept += change * origin[k];
        size += Math.abs(change) * (1 + Math.abs(origin[k]) + Math.abs(state[k]));
      }
    }
    return new Cut(intercept - Tolerances.ROUNDED_CUT * size, slope, false);
  }
}
