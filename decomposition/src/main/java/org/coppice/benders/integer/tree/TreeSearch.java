package org.coppice.benders.integer.tree;

import java.util.Arrays;
import java.util.function.LongSupplier;
import org.coppice.benders.integer.space.Cell;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.tuning.IntegerTuning;
import org.coppice.internal.Rounding;
import org.coppice.lp.LpStatus;
import org.jspecify.annotations.Nullable;

/**
 * Branch-and-bound on a node's warm LP.
 *
 * <p>It branches on fractional columns, and also on the outgoing state, wherever a cut that is not
 * convex rejects a point: until the branch lies within that cut's cell, or at its one state. If the
 * tree grows too large it starts again with the back end enforcing integrality, so that only the
 * branching on the state is left.
 */
public final class TreeSearch {

  /** A part of the search, which also lies within one cell of the state. */
  private static final class Part extends Frontier.Part {
    final Cell cell;
    final int depth;

    /** How often the referee has been asked to separate its fractional point. */
    int rounds;

    /** The parent's value, and how far its point must move; 0 if that teaches nothing. */
    double parentValue;

    double distance;

    Part(Cell everywhere) {
      cell = everywhere;
      depth = 0;
    }

    Part(Part parent, int column, double lower, double upper, Cell cell, long number) {
      super(parent, column, lower, upper, number);
      this.cell = cell;
      depth = parent.depth + 1;
    }
  }

  private final NodeModel model;
  private final Appraiser appraiser;
  private final BranchingRule rule;
  private final double[] lower;
  private final double[] upper;
  private final Frontier<Part> frontier = new Frontier<>();

  /** The bound that an abandoned tree had proved. */
  private double inherited = Double.NEGATIVE_INFINITY;

  private double step;
  private long created;
  private long explored;
  private boolean metInfeasible;
  private boolean diving;
  private boolean unbounded;
  private boolean unreliable;

  public TreeSearch(NodeModel model) {
    this.model = model;
    appraiser = new Appraiser(model);
    lower = new double[model.cost.length];
    upper = new double[lower.length];
    rule = new BranchingRule(model, lower, upper);
  }

  /**
   * Searches the problem that the model poses, for at most a number of LPs.
   *
   * @return whether the search is complete
   */
  public boolean start(Referee referee, LongSupplier limit) {
    inherited = Double.NEGATIVE_INFINITY;
    step = Double.NaN;
    return run(referee, limit);
  }

  /** Completes a search with the back end's own, to within an absolute tolerance. */
  public void finish(Referee referee, double tolerance) {
    inherited = bound();
    double cutoff = referee.cutoff();
    double size = Math.abs(inherited) + (Double.isFinite(cutoff) ? Math.abs(cutoff) : 0);
    model.enforceIntegers(tolerance / (1 + 2 * (size + Math.abs(model.constant()))));
    if (!run(referee, () -> Long.MAX_VALUE)) {
      throw new GiveUp("an integer node could not be solved");
    }
  }

  /** Returns the least that the optimum can be, at any time; infinity if there is no point. */
  public double bound() {
    return unbounded ? Double.NEGATIVE_INFINITY : Math.max(inherited, frontier.bound());
  }

  /** Returns whether the search ended on an LP without a lower limit. */
  public boolean isUnbounded() {
    return unbounded;
  }

  private boolean run(Referee referee, LongSupplier limit) {
    explored = 0;
    unbounded = false;
    unreliable = false;
    diving = false;
    frontier.restart(new Part(model.everywhere));
    return resume(referee, limit);
  }

  /** Goes on with a search until it has solved a number of LPs, and returns whether it is over. */
  boolean resume(Referee referee, LongSupplier limit) {
    for (Part part = frontier.current(); part != null && !unbounded; part = frontier.current()) {
      Part next;
      if (part.bound >= referee.cutoff()) {
        next = close(part);
      } else if (unreliable || explored >= limit.getAsLong()) {
        return false;
      } else {
        referee.onNode();
        diving |= referee.dives(explored);
        explored++;
        next = explore(part, referee);
      }
      diving &= next != null;
      frontier.moveTo(next);
    }
    return true;
  }

  /** Solves a part, and returns the one to go on with; null for that with the best bound. */
  private @Nullable Part explore(Part part, Referee referee) {
    setBounds(part);
    // Only the back end declares an LP infeasible, which takes far longer than a solve.
    if (metInfeasible && !model.tighten(lower.clone(), upper.clone())) {
      return null;
    }
    LpStatus status = model.solve(lower, upper, part.cell);
    metInfeasible |= status == LpStatus.INFEASIBLE;
    if (status != LpStatus.OPTIMAL) {
      unbounded = status == LpStatus.UNBOUNDED;
      unreliable = status == LpStatus.FAILED;
      return status == LpStatus.INFEASIBLE ? null : part;
    }
    double value = model.bound() - Rounding.wideMargin(Math.abs(model.bound()));
    if (part.distance != 0) {
      rule.record(part.column, part.distance, value - part.parentValue);
      part.distance = 0;
    }
    int column = rule.mostPromising();
    step = column >= 0 && Double.isNaN(step) ? ObjectiveStep.of(model) : step;
    part.bound = Math.max(part.bound, roundedUp(value));
    if (part.bound >= referee.cutoff()) {
      return close(part);
    }
    if (column < 0) {
      return judge(part, value, referee);
    }
    // Wide integers can be branched on one step at a time for ever, where no whole point is near.
    if (part.depth > model.integers.length + IntegerTuning.SPARE_DEPTH && !model.isMixed()) {
      unreliable = true;
      return part;
    }
    return referee.isThorough()
        ? separateOrBranch(part, column, value, referee)
        : branchOnFraction(part, column, model.primal()[column], value);
  }

  private @Nullable Part separateOrBranch(Part part, int usual, double value, Referee referee) {
    double[] primal = Arrays.copyOf(model.primal(), lower.length);
    if (referee.separate(primal, part.depth, part.rounds++)) {
      return part;
    }
    int column = diving ? usual : rule.mostReliable(primal, value, part.cell);
    return branchOnFraction(part, column, primal[column], value);
  }

  /** Deals with a part whose best point is integer. */
  private @Nullable Part judge(Part part, double value, Referee referee) {
    double[] point = appraiser.rounded(lower, upper);
    if (point == null) {
      unreliable = true;
      return part;
    }
    Cell leaf = appraiser.acceptingLeaf(part.cell, point);
    if (leaf == null) {
      return follow(within(part, part.cell.parts().get(0)), within(part, part.cell.parts().get(1)));
    }
    Candidate candidate = appraiser.candidate(point, leaf);
    referee.offer(candidate);
    double lift = appraiser.liftByPointCuts(candidate);
    if (lift > 0) {
      int free = freeStateColumn();
      if (free >= 0) {
        return branchAround(part, free, point[free]);
      }
      part.bound = Math.max(part.bound, value + lift);
    }
    if (part.bound >= referee.cutoff()) {
      return close(part);
    }
    if (!diving && frontier.bestWaiting() < part.bound) {
      frontier.add(part);
      return null;
    }
    return referee.refine(candidate) ? part : close(part);
  }

  private int freeStateColumn() {
    for (int k = 0; k < model.integerState.length; k++) {
      int column = model.block.outgoing[k];
      if (model.integerState[k] && lower[column] < upper[column]) {
        return column;
      }
    }
    return -1;
  }

  private @Nullable Part branchOnFraction(Part part, int column, double at, double value) {
    Part down = child(part, column, lower[column], Math.floor(at), part.cell);
    Part up = child(part, column, Math.ceil(at), upper[column], part.cell);
    down.parentValue = value;
    up.parentValue = value;
    down.distance = Math.floor(at) - at;
    up.distance = Math.ceil(at) - at;
    return up.distance <= -down.distance ? follow(up, down) : follow(down, up);
  }

  private @Nullable Part branchAround(Part part, int column, double at) {
    double below = at < upper[column] ? at : at - 1;
    Part down = child(part, column, lower[column], below, part.cell);
    Part up = child(part, column, below + 1, upper[column], part.cell);
    return below == at ? follow(up, down) : follow(down, up);
  }

  private Part within(Part part, Cell cell) {
    int k = part.cell.component();
    return child(part, model.block.outgoing[k], cell.box.lower()[k], cell.box.upper()[k], cell);
  }

  private Part child(Part parent, int column, double low, double high, Cell cell) {
    return new Part(parent, column, low, high, cell, ++created);
  }

  private @Nullable Part follow(Part preferred, Part other) {
    frontier.add(other);
    if (diving) {
      return preferred;
    }
    frontier.add(preferred);
    return null;
  }

  private @Nullable Part close(Part part) {
    frontier.close(part);
    return null;
  }

  private double roundedUp(double value) {
    if (!(step > 0)) {
      return value;
    }
    double own = value - model.constant();
    double safe = own - 1e-6 * (1 + Math.abs(own));
    return Math.max(value, Math.ceil(safe / step) * step + model.constant());
  }

  private void setBounds(Part part) {
    System.arraycopy(model.lower, 0, lower, 0, lower.length);
    System.arraycopy(model.upper, 0, upper, 0, upper.length);
    part.narrow(lower, upper);
  }
}
