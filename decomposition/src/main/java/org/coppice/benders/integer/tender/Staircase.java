package org.coppice.benders.integer.tender;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.coppice.benders.integer.space.Box;
import org.coppice.benders.integer.tender.Regions.Region;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.support.WorkMeter;
import org.jspecify.annotations.Nullable;

/**
 * The expected cost of one block whose points are listed for every outcome. It falls in steps as
 * its links rise, so in a box it is no less than at the upper corner (Ahmed, Tawarmalani and
 * Sahinidis, 2004).
 *
 * <p>It is priced by halving boxes at the steps, for all outcomes together. That gives a far closer
 * bound than pricing each outcome by itself.
 */
final class Staircase implements Term {
  /** About the nanoseconds that it takes to look at one point or region. */
  private static final int WORK_PER_POINT = 40;

  private static final int SPLITS_PER_LOOK = 256;

  private final BooleanSupplier stop;
  private final int[] tenders;
  private final int[] directions;
  private final int size;

  private final Regions regions;
  private long splits;
  private long visits;

  private Staircase(
      List<Subproblem> problems,
      List<Listing.Side> sides,
      List<List<Point>> lists,
      BooleanSupplier stop) {
    this.stop = stop;
    size = sides.size();
    tenders = sides.stream().mapToInt(side -> problems.get(0).tenders()[side.tender()]).toArray();
    directions = sides.stream().mapToInt(Listing.Side::sign).toArray();
    regions = new Regions(problems, lists, size);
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
    return directions[link] * regions.stepFrom(link, own + Term.slack(own));
  }

  /**
   * Finds the least cost plus price within a box of tenders.
   *
   * @param prices each with its link's sign, or 0
   * @param toBeat the value from which a point is of no interest
   */
  Priced price(Box box, double[] prices, double toBeat, double tolerance) {
    regions.forgetIfLarge();
    Descent descent = new Descent(box, prices, toBeat);
    // Coarse searches first find a good point, which saves the fine one most of its splits.
    double coarse = Double.MAX_VALUE;
    descent.search(coarse);
    while (coarse > tolerance && descent.bound < descent.value - tolerance) {
      coarse = Math.max(tolerance, Math.min(coarse, descent.value - descent.bound) / 4);
      descent.search(coarse);
    }
    WorkMeter.add(WORK_PER_POINT * (visits + regions.takeWork()));
    visits = 0;
    return new Priced(Math.min(descent.bound, descent.value), descent.best);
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
      visit(regions.root);
    }

    private void visit(Region region) {
      visits++;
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
        regions.split(region, low, high);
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
