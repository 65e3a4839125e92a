package org.coppice.benders.integer.tender;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;
import org.coppice.benders.integer.space.Box;
import org.coppice.benders.integer.tree.PseudoCosts;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.Workers;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.internal.Block;
import org.coppice.lp.LpSolver;
import org.jspecify.annotations.Nullable;

/**
 * Branch-and-bound on the first stage's integer columns and on the tenders, best bound first. A
 * {@link DualAscent} bounds each part.
 */
public final class TenderTree {
  /** What the search needs of its owner. */
  public interface Judge {
    /** Returns the bound from which a part of the tree is of no interest. */
    double cutoff();

    /** Returns what a bound or a cost may be off by. */
    double tolerance();

    /** Hears of a first stage that is worth pricing with {@link #costOf}. */
    void propose(double[] primal);

    /** Hears that some work has been done, and that the bound may have risen. */
    void step();
  }

  /** A part of the search: its parent's, with one column's bounds tightened. */
  private static final class Part {
    final @Nullable Part parent;
    final Branching branching;
    final long number;
    double bound;

    /** Dropped once the part has been explored. */
    DualAscent.@Nullable Start start;

    Part(@Nullable Part parent, Branching branching, long number, DualAscent.Start start) {
      this.parent = parent;
      this.branching = branching;
      this.number = number;
      this.start = start;
      bound = parent == null ? Double.NEGATIVE_INFINITY : parent.bound;
    }
  }

  /**
   * New bounds of a column.
   *
   * @param distance how far the parent's point must move; 0 if that teaches nothing
   */
  private record Branching(int column, double lower, double upper, double distance) {
    static final Branching NONE =
        new Branching(0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
  }

  private record Evaluated(double[] primal, List<Term.Priced> terms) {}

  private final Workers workers;
  private final FirstStage first;
  private final Terms terms;
  private final RestrictedMaster master;
  private final DualAscent ascent;
  private final boolean finite;
  private final PseudoCosts pseudoCosts;
  private final PriorityQueue<Part> open =
      new PriorityQueue<>(
          Comparator.<Part>comparingDouble(part -> part.bound)
              .thenComparingLong(part -> -part.number));

  private Evaluated last = new Evaluated(new double[0], List.of());
  private @Nullable Part current;
  private double closed = Double.POSITIVE_INFINITY;
  private long created;
  private long fractional;

  /** Splits the second stage and lists its small blocks. The caller owns the solver. */
  public TenderTree(
      NodeJob job, Block firstStage, Workers workers, LpSolver solver, BooleanSupplier stop) {
    this.workers = workers;
    first = new FirstStage(firstStage, new SplitRecourse(job, stop));
    if (first.recourse.isInfeasible || first.bounds.isEmpty()) {
      throw new GiveUp("no first stage suits every outcome");
    }
    first.boundTenders(solver, stop);
    terms = new Terms(first.recourse, first.ofTenders(first.bounds), workers, stop);
    master = new RestrictedMaster(first, terms.all, solver, stop);
    finite =
        terms.all.stream()
            .allMatch(term -> term instanceof Staircase || term.tenders().length == 0);
    ascent = new DualAscent(first, terms, master);
    pseudoCosts = new PseudoCosts(first.cost.length);
  }

  /**
   * Returns the true cost of a first stage, to within a tolerance; infinity if it is infeasible.
   */
  public double costOf(double[] primal, double tolerance) {
    double cost = first.costOf(primal);
    if (Double.isFinite(cost) && !Arrays.equals(primal, last.primal)) {
      last = new Evaluated(primal, terms.at(first.tenders(primal), tolerance));
    }
    for (int t = 0; t < last.terms.size() && Double.isFinite(cost); t++) {
      Term.Point point = last.terms.get(t).best();
      cost += point == null ? Double.POSITIVE_INFINITY : point.cost();
    }
    return cost;
  }

  /** Returns whether every block is listed, so that the search must end. */
  public boolean isFinite() {
    return finite;
  }

  /** Returns the least that the optimum can be, at any time. */
  public double bound() {
    double least = Math.min(closed, current == null ? closed : current.bound);
    least = open.isEmpty() ? least : Math.min(least, open.element().bound);
    return created == 0 ? Double.NEGATIVE_INFINITY : least;
  }

  /** Searches to the end. It starts from the first stage that was priced last, if any was. */
  public void search(Judge judge) {
    if (master.links() + terms.all.size() > IntegerTuning.MOST_LINKS) {
      throw new GiveUp("the blocks see too many tenders");
    }
    current = new Part(null, Branching.NONE, created++, ascent.start(last.terms));
    while (current != null) {
      if (current.bound >= judge.cutoff() || !explore(current, judge)) {
        closed = Math.min(closed, current.bound);
      }
      current.start = null;
      current = open.poll();
    }
  }

  /** Bounds a part, and returns whether it has been split. */
  private boolean explore(Part part, Judge judge) {
    Box bounds = boundsOf(part);
    double before = part.bound;
    DualAscent.Outcome outcome =
        ascent.climb(
            bounds,
            requireNonNull(part.start),
            part.bound,
            judge.cutoff(),
            judge.tolerance(),
            bound -> {
              part.bound = bound;
              workers.count(master.takeEffort());
              judge.step();
            });
    part.bound = outcome.bound();
    double distance = part.branching.distance;
    if (distance != 0 && Double.isFinite(part.bound)) {
      pseudoCosts.record(
          part.branching.column, distance > 0, (part.bound - before) / Math.abs(distance));
    }
    double[] primal = outcome.primal();
    List<Branching> branchings =
        primal == null ? List.of() : branch(primal, bounds, outcome.next(), judge);
    if (part.bound >= judge.cutoff()) {
      return false;
    }
    branchings.forEach(branching -> open.add(new Part(part, branching, created++, outcome.next())));
    return !branchings.isEmpty();
  }

  private List<Branching> branch(double[] primal, Box bounds, DualAscent.Start next, Judge judge) {
    int best = -1;
    double bestScore = -1;
    for (int j : first.integers) {
      double fraction = primal[j] - Math.floor(primal[j]);
      double score =
          FirstStage.fraction(primal[j]) > 0
              ? pseudoCosts.score(j, fraction, Math.abs(first.cost[j]))
              : -1;
      best = score > bestScore ? j : best;
      bestScore = Math.max(bestScore, score);
    }
    if (best >= 0) {
      fractional++;
      boolean dives =
          Long.bitCount(fractional) == 1 || fractional % IntegerTuning.TENDER_DIVE_INTERVAL == 0;
      double[] rounded = dives ? ascent.dive(bounds, primal) : null;
      if (rounded != null) {
        judge.propose(first.decisions(rounded));
      }
      double below = Math.floor(primal[best]);
      return List.of(
          new Branching(best, Double.NEGATIVE_INFINITY, below, below - primal[best]),
          new Branching(best, below + 1, Double.POSITIVE_INFINITY, below + 1 - primal[best]));
    }
    return onTender(first.decisions(primal), bounds, next, judge);
  }

  /** Prices an integer point, and splits a tender unless the point has settled the part. */
  private List<Branching> onTender(
      double[] decisions, Box bounds, DualAscent.Start next, Judge judge) {
    if (!Double.isFinite(first.costOf(decisions))) {
      throw new GiveUp("rounding the first stage's integer variables breaks one of its rows");
    }
    double cutoff = judge.cutoff();
    judge.propose(decisions);
    if (judge.cutoff() < cutoff - judge.tolerance()) {
      // The ascent was only as exact as the old cutoff called for.
      return List.of(Branching.NONE);
    }
    costOf(decisions, judge.tolerance());
    TenderSplit split =
        new TenderSplit.Chooser(first, terms.all, first.tenders(decisions), first.ofTenders(bounds))
            .choose(last.terms, next.mixtures());
    if (split == null) {
      return List.of();
    }
    int column = first.block.columns() + split.tender();
    return List.of(
        new Branching(column, Double.NEGATIVE_INFINITY, split.below(), 0),
        new Branching(column, split.above(), Double.POSITIVE_INFINITY, 0));
  }

  private Box boundsOf(Part part) {
    double[] lower = first.bounds.lower().clone();
    double[] upper = first.bounds.upper().clone();
    for (Part above = part; above.parent != null; above = above.parent) {
      lower[above.branching.column] =
          Math.max(lower[above.branching.column], above.branching.lower);
      upper[above.branching.column] =
          Math.min(upper[above.branching.column], above.branching.upper);
    }
    return new Box(lower, upper);
  }
}
