package org.coppice.benders.integer.tender;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.coppice.benders.integer.space.Box;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.support.WorkMeter;
import org.jspecify.annotations.Nullable;

/**
 * The expected cost of one block whose points are listed for every outcome. It falls in steps as
 * its links rise, so in a box it is no less than at the upper corner (Ahmed, Tawarmalani and
 * Sahinidis, 2004).
 *
 * <p>It is priced by halving boxes at the steps, for all outcomes together. That gives a far closer
 * bound than pricing each outcome by itself. The boxes are kept for the next prices.
 */
final class Staircase implements Term {
  /** A box of links, whose limits are known from the way down to it. */
  private static final class Region {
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

  /** About the nanoseconds that it takes to look at one point or region. */
  private static final int WORK_PER_POINT = 40;

  private static final int SPLITS_PER_LOOK = 256;

  private final BooleanSupplier stop;
  private final int[] tenders;
  private final int[] directions;
  private final int size;

  /** By point, outcome after outcome and cheapest first. The costs include the probability. */
  private final double[] costs;

  private final int[] outcomes;

  /** By point and link. */
  private final double[] needs;

  /** By link: the needs in order, and how far they spread. */
  private final double[][] steps;

  private final double[] spreads;
  private final int outcomeCount;
  private final int[] scratch;
  private Region root;
  private long splits;
  private long held;
  private long work;

  private Staircase(
      List<Subproblem> problems,
      List<Listing.Side> sides,
      List<List<Point>> lists,
      BooleanSupplier stop) {
    this.stop = stop;
    size = sides.size();
    tenders = sides.stream().mapToInt(side -> problems.get(0).tenders()[side.tender()]).toArray();
    directions = sides.stream().mapToInt(Listing.Side::sign).toArray();
    outcomeCount = lists.size();
    int count = lists.stream().mapToInt(List::size).sum();
    costs = new double[count];
    outcomes = new int[count];
    scratch = new int[count];
    needs = new double[count * size];
    steps = new double[size][count];
    for (int s = 0, p = 0; s < lists.size(); s++) {
      for (Point point : lists.get(s)) {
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

  /**
   * Lists a block in all its outcomes; null if it does not suit, or has too many points or links.
   *
   * @param range the values that the first stage can give each tender
   */
  static @Nullable Staircase of(List<Subproblem> problems, Box range, BooleanSupplier stop) {
    List<Listing.Side> sides = Listing.sides(problems);
    int[] seen = problems.get(0).tenders();
    boolean hasWorstEnd =
        sides.stream()
            .allMatch(
                side ->
                    Double.isFinite(
                        (side.sign() > 0 ? range.lower() : range.upper())[seen[side.tender()]]));
    if (seen.length > IntegerTuning.LISTED_TENDERS || !hasWorstEnd) {
      return null;
    }
    List<List<Point>> lists = new ArrayList<>();
    long count = 0;
    for (Subproblem problem : problems) {
      if (stop.getAsBoolean()) {
        throw new CancellationException();
      }
      List<Point> points =
          Listing.suits(problem) ? new Listing(problem, sides, range).points() : null;
      count += points == null ? 0 : points.size();
      if (points == null || count > IntegerTuning.LISTED_POINTS) {
        return null;
      }
      lists.add(points);
    }
    return new Staircase(problems, sides, lists, stop);
  }

  @Override
  public int[] tenders() {
    return tenders;
  }

  @Override
  public int[] directions() {
    return directions;
  }

  /** Returns the nearest step beyond a tender's value, on a link's side; NaN if there is none. */
  double stepBeyond(int link, double value) {
    double own = directions[link] * value;
    int at = Arrays.binarySearch(steps[link], own + Term.slack(own));
    int next = at < 0 ? ~at : at;
    return next < steps[link].length ? directions[link] * steps[link][next] : Double.NaN;
  }

  /**
   * Finds the least cost plus price within a box of tenders.
   *
   * @param prices each with its link's sign, or 0
   * @param toBeat the value from which a point is of no interest
   */
  Priced price(Box box, double[] prices, double toBeat, double tolerance) {
    if (held > IntegerTuning.HELD_POINTS) {
      root = everywhere();
    }
    Descent descent = new Descent(box, prices, toBeat);
    // Coarse searches first find a good point, which saves the fine one most of its splits.
    double coarse = Double.MAX_VALUE;
    descent.search(coarse);
    while (coarse > tolerance && descent.bound < descent.value - tolerance) {
      coarse = Math.max(tolerance, Math.min(coarse, descent.value - descent.bound) / 4);
      descent.search(coarse);
    }
    WorkMeter.add(WORK_PER_POINT * work);
    work = 0;
    return new Priced(Math.min(descent.bound, descent.value), descent.best);
  }

  private Region everywhere() {
    held = 0;
    Region all = new Region();
    all.live = IntStream.range(0, costs.length).toArray();
    Box space = Box.everywhere(size);
    return Arrays.stream(outcomes).distinct().count() < outcomeCount
        ? Region.infeasible()
        : part(all, space.lower(), space.upper());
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
  private void split(Region region, double[] low, double[] high) {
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

  /** One search of the regions, depth first. */
  private final class Descent {
    private final double[] prices;
    private double tolerance;

    /** The box that is asked about, and the region that is being visited. */
    private final double[] from = new double[size];

    private final double[] to = new double[size];
    private final double[] low = Box.everywhere(size).lower();
    private final double[] high = Box.everywhere(size).upper();

    double value;
    double bound = Double.POSITIVE_INFINITY;
    @Nullable Point best;

    Descent(Box box, double[] signed, double toBeat) {
      value = toBeat;
      prices = new double[size];
      for (int i = 0; i < size; i++) {
        boolean rises = directions[i] > 0;
        prices[i] = Math.max(0, directions[i] * signed[i]);
        from[i] = rises ? box.lower()[tenders[i]] : -box.upper()[tenders[i]];
        to[i] = rises ? box.upper()[tenders[i]] : -box.lower()[tenders[i]];
        to[i] += Term.slack(to[i]);
      }
    }

    void search(double within) {
      tolerance = within;
      bound = Double.POSITIVE_INFINITY;
      visit(root);
    }

    private void visit(Region region) {
      work++;
      double price = 0;
      for (int i = 0; i < size; i++) {
        price += prices[i] == 0 ? 0 : prices[i] * (low[i] > from[i] ? low[i] : from[i]);
      }
      if (region.most + price < value) {
        value = region.most + price;
        double[] links = new double[size];
        Arrays.setAll(links, i -> directions[i] * Math.max(low[i], from[i]));
        best = new Point(links, region.most);
      }
      if (region.least + price >= value - tolerance || region.least >= region.most) {
        bound = Math.min(bound, region.least + price);
        return;
      }
      if (region.below == null) {
        if (++splits % SPLITS_PER_LOOK == 0 && stop.getAsBoolean()) {
          throw new CancellationException();
        }
        split(region, low, high);
      }
      Region below = requireNonNull(region.below);
      Region above = requireNonNull(region.above);
      int i = region.link;
      double rise = prices[i] * (region.step - Math.max(low[i], from[i]));
      boolean aboveFirst = above.least + above.most + 2 * rise < below.least + below.most;
      visit(region, aboveFirst);
      visit(region, !aboveFirst);
    }

    private void visit(Region parent, boolean above) {
      int i = parent.link;
      if (above ? parent.step <= to[i] : parent.step > from[i]) {
        double[] side = above ? low : high;
        double before = side[i];
        side[i] = parent.step;
        visit(requireNonNull(above ? parent.above : parent.below));
        side[i] = before;
      }
    }
  }
}
