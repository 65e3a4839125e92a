package org.coppice.benders.integer.tender;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.benders.integer.space.Box;
import org.coppice.benders.tuning.IntegerTuning;
import org.jspecify.annotations.Nullable;

/** The boxes into which a {@link Staircase} has been halved so far, kept for the next prices. */
final class Regions {
  /** A box of links, whose limits are known from the way down to it. */
  static final class Region {
    /** The term's cost at the upper corner and at the lower one. */
    double least;

    double most;

    /** The expected cost of the outcomes whose best point is the same throughout. */
    double settled;

    /** For the others, the points that are the best somewhere. Dropped once it is split. */
    int[] live = {};

    int link;
    double step;
    @Nullable Region below;
    @Nullable Region above;

    static Region infeasible() {
      Region region = new Region();
      region.least = Double.POSITIVE_INFINITY;
      region.most = Double.POSITIVE_INFINITY;
      return region;
    }
  }

  /** The region of all links. */
  Region root;

  private final int size;

  /** By point, outcome after outcome and cheapest first. The costs include the probability. */
  private final double[] costs;

  private final int[] outcomes;

  /** By point and link. */
  private final double[] needs;

  /** By link: the needs in order, and how far they spread. */
  private final double[][] steps;

  private final double[] spreads;
  private final boolean feasible;
  private final int[] scratch;
  private long held;
  private long work;

  /** Starts with one region, given each outcome's problem and points, and the number of links. */
  Regions(List<Subproblem> problems, List<List<Term.Point>> lists, int size) {
    this.size = size;
    feasible = lists.stream().noneMatch(List::isEmpty);
    int count = lists.stream().mapToInt(List::size).sum();
    costs = new double[count];
    outcomes = new int[count];
    scratch = new int[count];
    needs = new double[count * size];
    steps = new double[size][count];
    for (int s = 0, p = 0; s < lists.size(); s++) {
      for (Term.Point point : lists.get(s)) {
        for (int i = 0; i < size; i++) {
          needs[p * size + i] = point.links()[i];
          steps[i][p] = point.links()[i];
        }
        costs[p] = problems.get(s).probability() * point.cost();
        outcomes[p++] = s;
      }
    }
    spreads = new double[size];
    for (int i = 0; i < size; i++) {
      steps[i] = Arrays.stream(steps[i]).filter(Double::isFinite).sorted().toArray();
      spreads[i] = steps[i].length == 0 ? 0 : steps[i][steps[i].length - 1] - steps[i][0];
    }
    root = everywhere();
  }

  /** Returns a link's first step from a value on; NaN if there is none. */
  double stepFrom(int link, double value) {
    int at = Arrays.binarySearch(steps[link], value);
    int next = at < 0 ? ~at : at;
    return next < steps[link].length ? steps[link][next] : Double.NaN;
  }

  /** Starts again with one region if too many points are held. */
  void forgetIfLarge() {
    if (held > IntegerTuning.HELD_POINTS) {
      root = everywhere();
    }
  }

  /** Returns the points looked at since the last call. */
  long takeWork() {
    long taken = work;
    work = 0;
    return taken;
  }

  private Region everywhere() {
    held = 0;
    Region all = new Region();
    all.live = IntStream.range(0, costs.length).toArray();
    Box space = Box.everywhere(size);
    return feasible ? part(all, space.lower(), space.upper()) : Region.infeasible();
  }

  /** Returns the part of a region that holds the links from {@code low} and below {@code high}. */
  private Region part(Region whole, double[] low, double[] high) {
    Region part = new Region();
    part.settled = whole.settled;
    int[] live = whole.live;
    int kept = 0;
    for (int at = 0; at < live.length; ) {
      int outcome = outcomes[live[at]];
      int first = kept;
      boolean sure = false;
      for (; at < live.length && outcomes[live[at]] == outcome; at++) {
        int fit = sure ? -1 : fit(live[at], low, high);
        scratch[kept] = live[at];
        kept += fit > 0 || (fit == 0 && !isBeaten(first, kept, low)) ? 1 : 0;
        sure |= fit > 0;
      }
      if (kept == first) {
        return Region.infeasible();
      }
      if (sure && costs[scratch[first]] == costs[scratch[kept - 1]]) {
        part.settled += costs[scratch[first]];
        kept = first;
      } else {
        part.least += costs[scratch[first]];
        part.most += sure ? costs[scratch[kept - 1]] : Double.POSITIVE_INFINITY;
      }
    }
    part.least += part.settled;
    part.most += part.settled;
    part.live = Arrays.copyOf(scratch, kept);
    held += kept + IntegerTuning.POINTS_PER_REGION;
    work += live.length;
    return part;
  }

  /** Returns 1 if a point is feasible throughout a region, 0 if in a part, and -1 if nowhere. */
  private int fit(int point, double[] low, double[] high) {
    int fit = 1;
    for (int i = 0, at = point * size; i < size; i++, at++) {
      if (needs[at] >= high[i]) {
        return -1;
      }
      fit = needs[at] > low[i] ? 0 : fit;
    }
    return fit;
  }

  /**
   * Returns whether, above a corner, a point in the scratch needs no less than one just before it.
   */
  private boolean isBeaten(int first, int last, double[] low) {
    int own = scratch[last] * size;
    for (int k = Math.max(first, last - IntegerTuning.RIVAL_POINTS); k < last; k++) {
      int other = scratch[k] * size;
      int i = 0;
      while (i < size && (needs[other + i] <= needs[own + i] || needs[other + i] <= low[i])) {
        i++;
      }
      if (i == size) {
        return true;
      }
    }
    return false;
  }

  /** Halves a region across the link in which its steps spread furthest. */
  void split(Region region, double[] low, double[] high) {
    double widest = -1;
    double middle = 0;
    for (int i = 0; i < size; i++) {
      double first = Double.POSITIVE_INFINITY;
      double last = Double.NEGATIVE_INFINITY;
      for (int point : region.live) {
        double need = needs[point * size + i];
        first = need > low[i] && need < first ? need : first;
        last = need > last ? need : last;
      }
      double from = Double.isFinite(low[i]) ? low[i] : first;
      double share = spreads[i] > 0 ? (last - from) / spreads[i] : 0;
      if (last > low[i] && share > widest) {
        widest = share;
        region.link = i;
        middle = Math.min(last, Math.max(first, (from + last) / 2));
      }
    }
    int i = region.link;
    region.step = Double.POSITIVE_INFINITY;
    for (int point : region.live) {
      double need = needs[point * size + i];
      region.step = need >= middle && need < region.step ? need : region.step;
    }
    double[] side = high.clone();
    side[i] = region.step;
    region.below = part(region, low, side);
    side = low.clone();
    side[i] = region.step;
    region.above = part(region, side, high);
    held -= region.live.length;
    work += region.live.length;
    region.live = new int[0];
  }
}
