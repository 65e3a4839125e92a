package org.coppice.benders.integer.tender;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.coppice.benders.integer.space.Box;
import org.coppice.benders.integer.tree.Frontier;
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

  /** A part of the search, with the place from which its ascent starts. */
  private static final class Part extends Frontier.Part {
    final double distance;

    /** Dropped once the part has been explored. */
    DualAscent.@Nullable Start start;

    Part(@Nullable Part parent, Branching branching, long number, DualAscent.Start start) {
      super(parent, branching.column, branching.lower, branching.upper, number);
      distance = branching.distance;
      this.start = start;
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
  private final PseudoCosts pseudoCosts;
  private final Frontier<Part> frontier = new Frontier<>();

  private Evaluated last = new Evaluated(new double[0], List.of());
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
    return terms.areListed();
  }

  /** Returns the least that the optimum can be, at any time. */
  public double bound() {
    return frontier.bound();
  }

  /** Searches to the end. It starts from the first stage that was priced last, if any was. */
  public void search(Judge judge) {
    if (master.links() + terms.all.size() > IntegerTuning.MOST_LINKS) {
      throw new GiveUp("the blocks see too many tenders");
    }
    frontier.restart(new Part(null, Branching.NONE, created++, ascent.start(last.terms)));
    for (Part part = frontier.current(); part != null; part = frontier.current()) {
      if (part.bound >= judge.cutoff() || !explore(part, judge)) {
        frontier.close(part);
      }
      part.start = null;
      frontier.moveTo(null);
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
    if (part.distance != 0 && Double.isFinite(part.bound)) {
      pseudoCosts.record(part.column, part.distance, part.bound - before);
    }
    double[] primal = outcome.primal();
    List<Branching> branchings =
        primal == null ? List.of() : branch(primal, bounds, outcome.next(), judge);
    if (part.bound >= judge.cutoff()) {
      return false;
    }
    branchings.forEach(
        branching -> frontier.add(new Part(part, branching, created++, outcome.next())));
    return !branchings.isEmpty();
  }

  private List<Branching> branch(double[] primal, Box bounds, DualAscent.Start next, Judge judge) {
    int best =
        pseudoCosts.mostPromising(
            first.integers, primal, bounds.lower(), bounds.upper(), first.cost);
    if (best >= 0) {
      fractional++;
      boolean dives =
          Long.bitCount(fractional) == 1 || fractional % IntegerTuning.TENDER_DIVE_INTERVAL == 0;
      double[] rounded = dives ? ascent.dive(bounds, primal) : null;
      if (rounded != null) {
        judge.propose(first.block.rounded(rounded));
      }
      double below = Math.floor(primal[best]);
      return List.of(
          new Branching(best, Double.NEGATIVE_INFINITY, below, below - primal[best]),
          new Branching(best, below + 1, Double.POSITIVE_INFINITY, below + 1 - primal[best]));
    }
    return onTender(first.block.rounded(primal), bounds, next, judge);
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
    part.narrow(lower, upper);
    return new Box(lower, upper);
  }
}
