package org.coppice.benders.integer.tender;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.integer.space.Box;
import org.coppice.benders.tuning.IntegerTuning;
import org.jspecify.annotations.Nullable;

/**
 * A branching on a tender.
 *
 * @param below its most on one side
 * @param above its least on the other. No value between the two is needed.
 */
record TenderSplit(int tender, double below, double above) {

  /**
   * Chooses the split of a box in which the master's solution is integer.
   *
   * @param values the tenders at that solution
   */
  record Chooser(FirstStage first, List<Term> terms, double[] values, Box box) {
    /** A link, and how much of its term's gap is put down to it. */
    private record Blame(Term term, int link, double gap) {
      int tender() {
        return term.tenders()[link];
      }
    }

    /**
     * Splits the tender that is most to blame for the terms costing more than their mixtures.
     * Returns null if they do not, or the box is too narrow.
     */
    @Nullable TenderSplit choose(List<Term.Priced> truth, List<Mixture> mixtures) {
      List<Blame> blames = new ArrayList<>();
      for (int t = 0; t < terms.size(); t++) {
        Term.Point point = truth.get(t).best();
        double cost = mixtures.get(t).cost();
        double gap = point == null ? 1 + Math.abs(cost) : point.cost() - cost;
        blames.addAll(shareOut(terms.get(t), mixtures.get(t), gap));
      }
      double[] totals = new double[values.length];
      blames.forEach(blame -> totals[blame.tender()] += blame.gap);
      return blames.stream()
          .max(
              Comparator.<Blame>comparingDouble(blame -> totals[blame.tender()])
                  .thenComparingDouble(Blame::gap))
          .map(blame -> split(blame.term, blame.link))
          .orElse(null);
    }

    /** Each link answers for how far the points overshoot it, relative to the tender's range. */
    private List<Blame> shareOut(Term term, Mixture mixture, double gap) {
      double[] excess = new double[term.tenders().length];
      for (int i = 0; i < excess.length; i++) {
        int k = term.tenders()[i];
        double range = first.bounds.width(first.block.columns() + k);
        range = Double.isFinite(range) ? range : 1 + Math.abs(values[k]);
        boolean wide = box.width(k) > 2 * Term.slack(values[k]);
        excess[i] = wide ? mixture.excess(i, term.directions()[i], values[k]) / range : 0;
      }
      double total = Arrays.stream(excess).sum();
      return IntStream.range(0, excess.length)
          .filter(i -> gap > 0 && excess[i] > 0)
          .mapToObj(i -> new Blame(term, i, gap * excess[i] / total))
          .toList();
    }

    private @Nullable TenderSplit split(Term term, int link) {
      int k = term.tenders()[link];
      int direction = term.directions()[link];
      double low = box.lower()[k];
      double high = box.upper()[k];
      double below;
      double above;
      if (first.recourse.integer.get(k)) {
        below = Math.max(low, Math.min(high - 1, direction < 0 ? values[k] - 1 : values[k]));
        above = below + 1;
      } else if (term instanceof Staircase listed) {
        // The step belongs to the side where its point is feasible, by more than rounding.
        double step = listed.stepBeyond(link, values[k]);
        below = direction > 0 ? step - 2 * Term.slack(step) : step;
        above = direction > 0 ? step : step + 2 * Term.slack(step);
      } else {
        double margin = Double.isFinite(high - low) ? IntegerTuning.LEAST_SPLIT * (high - low) : 0;
        below = Math.max(low + margin, Math.min(high - margin, values[k]));
        above = below;
      }
      return below < high && above > low
          ? new TenderSplit(k, Math.max(low, below), Math.min(high, above))
          : null;
    }
  }
}
