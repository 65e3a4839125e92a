package org.coppice.benders.integer.tender;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.coppice.benders.integer.space.Box;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.internal.Rounding;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LpStatus;
import org.jspecify.annotations.Nullable;

/**
 * Raises the Lagrangian bound within some bounds on the first stage, by the boxstep method
 * (Marsten, Hogan and Blankenship, 1975). The bound holds at any prices, so it may stop early.
 */
final class DualAscent {
  /** Prices beyond this only say that the bounds hold no feasible point. */
  private static final double HIGHEST_PRICE = 1e9;

  /**
   * What one ascent hands to the next.
   *
   * @param center by link, the best prices so far
   * @param radius by link, how far a step may go from there
   */
  record Start(List<Mixture> mixtures, double[] center, double[] radius) {}

  /**
   * How an ascent ended.
   *
   * @param primal the master's solution; null if there is none that is worth branching on
   */
  record Outcome(double bound, double @Nullable [] primal, Start next) {}

  private final FirstStage first;
  private final Terms terms;
  private final RestrictedMaster master;

  /** By link. */
  private final int[] directions;

  private double[] center = {};
  private double[] radius = {};

  DualAscent(FirstStage first, Terms terms, RestrictedMaster master) {
    this.first = first;
    this.terms = terms;
    this.master = master;
    directions =
        terms.all.stream().flatMapToInt(term -> Arrays.stream(term.directions())).toArray();
  }

  /** Returns a start from the terms' points at one first stage, as far as they have any. */
  Start start(List<Term.Priced> known) {
    Box range = first.ofTenders(first.bounds);
    double[] reach = new double[directions.length];
    List<Mixture> mixtures = new ArrayList<>();
    for (int t = 0; t < terms.all.size(); t++) {
      Term.Point point = known.isEmpty() ? null : known.get(t).best();
      int[] tenders = terms.all.get(t).tenders();
      double cost = (point == null ? 0 : Math.abs(point.cost())) + 1.0 / terms.all.size();
      for (int i = 0; i < tenders.length; i++) {
        double width = range.width(tenders[i]);
        width = Double.isFinite(width) || point == null ? width : Math.abs(point.links()[i]);
        reach[master.firstLink(t) + i] =
            cost / tenders.length / (width > 0 && Double.isFinite(width) ? width : 1);
      }
      mixtures.add(
          new Mixture(point == null ? List.of() : List.of(new Mixture.Share(point, 1, 0))));
    }
    return new Start(mixtures, new double[reach.length], reach);
  }

  /**
   * Climbs until the bound reaches a cutoff, or little more can be gained.
   *
   * @param floor a bound that is known to hold
   * @param step hears of the bound after each round of pricing
   */
  Outcome climb(
      Box bounds, Start start, double floor, double cutoff, double tolerance, DoubleConsumer step) {
    Box box = first.ofTenders(bounds);
    center = start.center.clone();
    radius = start.radius.clone();
    if (!load(box, start.mixtures, tolerance)) {
      return new Outcome(Double.POSITIVE_INFINITY, null, start);
    }
    double best = Double.NEGATIVE_INFINITY;
    while (solve(bounds)) {
      double[] prices = master.prices();
      double value = master.objective();
      boolean boxed = IntStream.range(0, prices.length).anyMatch(this::isHeldBack);
      double room = Math.min(cutoff - value, IntegerTuning.WIDEST_ROOM * Math.abs(value));
      Round round =
          price(box, prices, Math.max(tolerance, IntegerTuning.PRICING_SHARE * Math.abs(room)));
      boolean serious = round.bound > best || !round.hasNewPoints;
      best = Math.max(best, round.bound);
      double bound = Math.max(floor, best);
      step.accept(bound);
      boolean level = !round.hasNewPoints || value - bound <= IntegerTuning.UNCLIMBED_SHARE * room;
      if (bound >= cutoff || (level && !boxed)) {
        Start next = new Start(master.mixtures(IntegerTuning.SPARE_POINTS), center, radius);
        return new Outcome(bound, bound >= cutoff ? null : bounds.clamp(master.primal()), next);
      }
      if (serious && !move(prices)) {
        return new Outcome(bound, null, start);
      }
    }
    return new Outcome(Double.POSITIVE_INFINITY, null, start);
  }

  /**
   * Rounds the integer columns of the last ascent's solution one by one, each to the side that the
   * known points favour. Returns null if that leads to no point.
   */
  double @Nullable [] dive(Box bounds, double[] start) {
    Box narrow = bounds;
    double[] primal = start;
    for (int j = first.nearestFraction(primal); j >= 0; j = first.nearestFraction(primal)) {
      double below = Math.floor(primal[j]);
      List<Box> sides =
          List.of(
              narrow.with(j, narrow.lower()[j], below),
              narrow.with(j, below + 1, narrow.upper()[j]));
      double least = Double.POSITIVE_INFINITY;
      for (Box side : sides) {
        if (solve(side) && master.objective() < least) {
          least = master.objective();
          narrow = side;
          primal = side.clamp(master.primal());
        }
      }
      if (least == Double.POSITIVE_INFINITY) {
        return null;
      }
    }
    return primal;
  }

  /** Gives the master the points that lie in a box, and returns false if some term has none. */
  private boolean load(Box box, List<Mixture> mixtures, double tolerance) {
    master.clear();
    IntArrayList lacking = new IntArrayList();
    List<Terms.Query> queries = new ArrayList<>();
    for (int t = 0; t < mixtures.size(); t++) {
      Term term = terms.all.get(t);
      boolean any = false;
      for (Mixture.Share share : mixtures.get(t).shares()) {
        Term.Point point = term.within(box, share.point());
        if (point != null) {
          master.add(t, point);
          any = true;
        }
      }
      if (!any) {
        lacking.add(t);
        queries.add(query(t, center, Double.POSITIVE_INFINITY));
      }
    }
    List<Term.Priced> answers = terms.price(box, queries, tolerance);
    for (int k = 0; k < answers.size(); k++) {
      Term.Point point = bounded(answers.get(k)).best();
      if (point == null) {
        return false;
      }
      master.add(lacking.getInt(k), point);
    }
    return true;
  }

  /** Solves the master, and returns false if the first stage has no point. */
  private boolean solve(Box bounds) {
    while (true) {
      Box prices = Box.everywhere(center.length);
      for (int link = 0; link < center.length; link++) {
        prices.lower()[link] = signed(link, center[link] - radius[link]);
        prices.upper()[link] = signed(link, center[link] + radius[link]);
      }
      LpStatus status = master.solve(bounds, prices);
      if (status == LpStatus.OPTIMAL || status == LpStatus.INFEASIBLE) {
        return status == LpStatus.OPTIMAL;
      }
      Arrays.setAll(radius, link -> 10 * radius[link]);
      if (status != LpStatus.UNBOUNDED
          || Arrays.stream(radius).allMatch(reach -> reach > HIGHEST_PRICE)) {
        throw new GiveUp("the prices of the tenders give no bound");
      }
    }
  }

  /** More of a tender that never costs is never charged for. */
  private double signed(int link, double price) {
    return price * directions[link] < 0 ? 0 : price;
  }

  /** Returns whether it is the box that keeps a link's price from going further. */
  private boolean isHeldBack(int link) {
    int trade = master.trade(link);
    return trade != 0
        && (trade * directions[link] >= 0
            || signed(link, center[link] + trade * radius[link]) != 0);
  }

  private record Round(double bound, boolean hasNewPoints) {}

  private Round price(Box box, double[] prices, double tolerance) {
    List<Terms.Query> queries = new ArrayList<>();
    for (int t = 0; t < terms.all.size(); t++) {
      queries.add(query(t, prices, master.cheapest(t)));
    }
    List<Term.Priced> answers = terms.price(box, queries, tolerance);
    double bound = master.bound();
    double size = Math.abs(bound);
    boolean added = false;
    for (int t = 0; t < answers.size(); t++) {
      Terms.Query query = queries.get(t);
      bound += bounded(answers.get(t)).bound() - query.toBeat();
      size += Math.abs(query.toBeat());
      Term.Point point = answers.get(t).best();
      if (point != null && query.gainOf(point) > tolerance / answers.size() + Tolerances.LP / 10) {
        master.add(t, point);
        added = true;
      }
    }
    return new Round(bound - Rounding.wideMargin(size), added);
  }

  private Terms.Query query(int term, double[] prices, double toBeat) {
    double[] own = new double[terms.all.get(term).tenders().length];
    int offset = master.firstLink(term);
    Arrays.setAll(own, i -> signed(offset + i, prices[offset + i]));
    return new Terms.Query(terms.all.get(term), own, toBeat);
  }

  private static Term.Priced bounded(Term.Priced priced) {
    if (priced.bound() == Double.NEGATIVE_INFINITY) {
      throw new GiveUp("a block is unbounded once it may choose its tenders");
    }
    return priced;
  }

  /** Centres the box on some prices, and returns false if they have run away. */
  private boolean move(double[] prices) {
    for (int link = 0; link < center.length; link++) {
      radius[link] *= isHeldBack(link) ? 2 : 1;
    }
    Arrays.setAll(center, link -> signed(link, prices[link]));
    return Arrays.stream(center).allMatch(price -> Math.abs(price) < HIGHEST_PRICE);
  }
}
