package org.coppice.benders.node;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.coppice.benders.layout.Future;
import org.coppice.benders.tuning.WorkTuning;
import org.coppice.internal.Block;
import org.coppice.internal.Elastic;
import org.coppice.internal.Rounding;
import org.coppice.internal.Subtree;
import org.coppice.internal.TangentSolver;
import org.coppice.internal.Tangents;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * The LP of one node with the cuts on its future, to be solved for one state after another.
 *
 * <p>Between solves it either keeps its LP solver, or gives it back and remembers the basis.
 */
public final class NodeLp {

  private static final double LARGEST_REACH = 1e13;

  public final Block block;
  public final Future future;
  public final NodePoint point;
  final NodeCuts cuts;
  private final NodeContext context;
  private final double costFactor;
  private final NodeBounds bounds;
  private final Tangents tangents;
  private Outcome applied;

  /** The stage whose reduction serves this LP; -1 if the LP stays whole. */
  private int presolvedStage = -1;

  private @Nullable LoadedLp loaded;
  private int[] savedBasis = {};
  private int savedCutRows;
  private boolean hasOptimum;
  private boolean stretched;
  private long solves;

  /** The duals that showed the last state to be infeasible; null if it was not. */
  private @Nullable Multipliers infeasibility;

  private NodeLp(
      NodeContext context, Block block, Outcome applied, Future future, double costFactor) {
    this.context = context;
    this.block = block;
    this.applied = applied;
    this.future = future;
    this.costFactor = costFactor;
    point = new NodePoint(block, future);
    cuts = new NodeCuts(context, block, future);
    tangents = new Tangents(block.curves);
    // The tangents of costs are taken in together with the cuts.
    tangents.tolerate(Double.POSITIVE_INFINITY);
    bounds = new NodeBounds(block, cuts, point.primal.length);
  }

  /** Returns the LP of one stage. */
  public static NodeLp ofStage(NodeContext context, int stage, Outcome outcome, Future future) {
    NodeLp lp = new NodeLp(context, context.scaled().block(stage, outcome), outcome, future, 1);
    // HiGHS presolves a search over integer columns itself.
    lp.presolvedStage = lp.block.integers.isEmpty() ? stage : -1;
    return lp;
  }

  /** Returns the LP of a node and all below it. Its outcome cannot be changed. */
  public static NodeLp ofSubtree(NodeContext context, Node node, Outcome outcome) {
    Subtree tree = new Subtree(context.scaled(), node, outcome, true);
    return new NodeLp(
        context, tree.block(), outcome, Future.END, Subtree.costFactor(tree.members()));
  }

  /** Does without presolve, before the first solve, so that bases are those of the whole LP. */
  void keepWhole() {
    presolvedStage = -1;
  }

  /** Switches to another outcome of the same stage. */
  public void setOutcome(Outcome outcome) {
    context.scaled().revert(block, applied);
    context.scaled().apply(block, outcome);
    applied = outcome;
  }

  /** Returns the number of calls to the back end so far. */
  public long solves() {
    return solves;
  }

  /**
   * Solves for an incoming state, into {@link #point}. If the LP is infeasible, the point's value
   * and duals give a feasibility cut.
   *
   * @return {@code OPTIMAL}, {@code INFEASIBLE} or {@code FAILED}
   * @throws CancellationException if asked to stop
   */
  public LpStatus solve(double[] state, @Nullable Neighbourhood limits, Accuracy accuracy) {
    block.priceAt(state);
    bounds.setRows(state);
    if (loaded != null) {
      cuts.purge(loaded.solver);
    }
    cuts.seed();
    stretched = false;
    infeasibility = null;
    long callsBefore = solves;
    while (true) {
      LpStatus status = solveOrBox(limits, accuracy, LpMethod.WARM_SIMPLEX);
      if (status != LpStatus.OPTIMAL) {
        status = measureOrStretch(state, limits, accuracy);
      }
      if (status == LpStatus.FAILED && bounds.isRelaxed()) {
        bounds.includeLoose();
        continue;
      }
      if (status != LpStatus.OPTIMAL) {
        return status;
      }
      LpSolver solver = requireNonNull(loaded).solver;
      if (bounds.isRelaxed() && !bounds.holdLoose(solver.primal(), solver.activities())) {
        bounds.includeLoose();
        continue;
      }
      read(solver);
      // A round costs little by pivoting, but each that calls the back end takes more cuts in.
      boolean cutOff = cuts.takeViolated(point, accuracy, (int) (1 + solves - callsBefore));
      cutOff |=
          solver instanceof TangentSolver curved
              && curved.refine(costFactor * accuracy.cutTolerance());
      if (!cutOff) {
        cuts.rows.age(solver);
        return status;
      }
    }
  }

  /** Returns the duals that prove the last solve's value, or its distance from feasible. */
  public Multipliers multipliers() {
    if (infeasibility != null) {
      return infeasibility;
    }
    return hasOptimum
        ? cuts.multipliers(requireNonNull(loaded).solver.duals(), false)
        : Multipliers.NONE;
  }

  /** Adds {@code weight} times the slope of the point's value in the state to {@code slope}. */
  public void addSlope(int[] rows, double weight, double[] slope) {
    for (int row : rows) {
      if (point.duals[row] != 0) {
        block.addStateRow(row, -weight * point.duals[row], slope);
      }
    }
  }

  /** Returns the solver if its optimal basis is that of the true LP at the last state. */
  @Nullable LpSolver exactSolver() {
    return loaded != null && hasOptimum && point.isBound && !stretched ? loaded.solver : null;
  }

  /** Gives the LP solver back, and keeps the basis. */
  public void release() {
    if (loaded != null) {
      savedBasis = hasOptimum ? loaded.solver.basis() : new int[0];
      savedCutRows = cuts.rows.size() - cuts.rows.pending();
      context.solvers().giveBack(loaded.solver);
      loaded = null;
    }
  }

  /** Returns the LP as it was last solved. */
  public LinearProgram.Builder toLinearProgram() {
    return build(false);
  }

  /** An unbounded LP still has to offer a state, so that cuts can arrive that bound it. */
  private LpStatus solveOrBox(@Nullable Neighbourhood limits, Accuracy accuracy, LpMethod method) {
    bounds.setColumns(limits);
    LpStatus status = run(method);
    // The built-in back end has confirmed its ray, but a user's may have met it by a warm start.
    if (status == LpStatus.UNBOUNDED
        && method != LpMethod.SIMPLEX
        && !context.solvers().areHighs()) {
      status = run(LpMethod.SIMPLEX);
    }
    point.boxed = status == LpStatus.UNBOUNDED;
    if (!point.boxed) {
      return status;
    }
    if (bounds.isRelaxed() && (future.isEnd() || !accuracy.awaitsCuts())) {
      bounds.includeLoose();
      return solveOrBox(limits, accuracy, method);
    }
    double[] inside = feasiblePoint();
    // For first cuts any state will do, and a far one would keep later boxes from the bends.
    double least = hasAllCuts() ? accuracy.reach() : 1;
    for (double reach = least; reach < LARGEST_REACH && status != LpStatus.OPTIMAL; reach *= 64) {
      bounds.setColumns(limits);
      bounds.box(inside, reach);
      status = run(LpMethod.WARM_SIMPLEX);
    }
    return status == LpStatus.UNBOUNDED ? LpStatus.FAILED : status;
  }

  /**
   * Returns a point that a box must hold. Were the box grown from zero until it held one, states
   * would grow by a factor from stage to stage.
   */
  private double[] feasiblePoint() {
    LpSolver elastic = borrowElastic();
    try {
      elastic.load(Elastic.of(build(true).build()));
      return counted(elastic, LpMethod.WARM_SIMPLEX) == LpStatus.OPTIMAL
          ? Arrays.copyOf(elastic.primal(), block.columns())
          : new double[block.columns()];
    } finally {
      context.solvers().giveBack(elastic);
    }
  }

  /** Measures how infeasible an unsolved LP is. If only by rounding, stretches it and solves. */
  private LpStatus measureOrStretch(
      double[] state, @Nullable Neighbourhood limits, Accuracy accuracy) {
    bounds.setColumns(limits);
    LinearProgram rows = build(true).build();
    if (Elastic.crossedColumn(rows) >= 0) {
      Arrays.fill(point.duals, 0);
      point.value = 1;
      infeasibility = Multipliers.NONE;
      return LpStatus.INFEASIBLE;
    }
    LpSolver elastic = borrowElastic();
    try {
      elastic.load(Elastic.of(rows));
      if (counted(elastic, LpMethod.WARM_SIMPLEX) != LpStatus.OPTIMAL) {
        return LpStatus.FAILED;
      }
      point.value = elastic.bound();
      System.arraycopy(elastic.duals(), 0, point.duals, 0, block.rows());
      if (point.value > invisibleViolation(state)) {
        infeasibility = cuts.multipliers(elastic.duals(), true);
        return LpStatus.INFEASIBLE;
      }
      bounds.stretchRowsTo(rows, elastic.primal());
      stretched = true;
    } finally {
      context.solvers().giveBack(elastic);
    }
    LpStatus status = solveOrBox(limits, accuracy, LpMethod.SIMPLEX);
    return status == LpStatus.INFEASIBLE && block.integers.isEmpty() && point.value <= 0
        ? LpStatus.FAILED
        : status;
  }

  /** Returns the most that a state can miss by, and still satisfy the cut that it would give. */
  private double invisibleViolation(double[] state) {
    double[] slope = new double[block.incoming];
    addSlope(IntStream.range(0, block.rows()).toArray(), 1, slope);
    double steepest = 5;
    double terms = 0;
    for (int k = 0; k < slope.length; k++) {
      steepest = Math.max(steepest, Math.abs(slope[k]));
      terms += Math.abs(slope[k] * state[k]);
    }
    return Math.min(Tolerances.LARGEST_STRETCH, Tolerances.LEAST_VISIBLE_VIOLATION * steepest)
        + Rounding.narrowMargin(10 * terms);
  }

  private LpStatus run(LpMethod method) {
    boolean cold = !context.warmStarts() || (loaded == null && savedBasis.length == 0);
    if (loaded == null || !context.warmStarts()) {
      loaded =
          new LoadedLp(
              loaded != null ? loaded.solver : borrowSolver(), build(false).build(), block);
      cuts.rows.markLoaded();
    } else {
      cuts.rows.flush(loaded.solver);
      loaded.setNumbers(block, costFactor);
      loaded.setColumnBounds(bounds.lower, bounds.upper);
      loaded.setRowBounds(bounds.rowLower, bounds.rowUpper);
    }
    if (!cold && savedBasis.length > 0) {
      int[] basis = Arrays.copyOf(savedBasis, savedBasis.length + cuts.rows.size() - savedCutRows);
      Arrays.fill(basis, savedBasis.length, basis.length, LpSolver.BASIC);
      loaded.solver.setBasis(basis);
    }
    savedBasis = new int[0];
    hasOptimum = false;
    LpStatus status =
        counted(
            loaded.solver,
            cold && block.rows() >= WorkTuning.PRESOLVE_ROWS ? LpMethod.SIMPLEX : method);
    hasOptimum = status == LpStatus.OPTIMAL;
    return status;
  }

  private LpSolver borrowSolver() {
    return TangentSolver.around(
        presolvedStage < 0 ? context.solvers().borrow() : context.borrowSolver(presolvedStage),
        tangents);
  }

  private LpSolver borrowElastic() {
    return TangentSolver.forFeasibility(context.solvers().borrow(), block.curves);
  }

  private LpStatus counted(LpSolver solver, LpMethod method) {
    LpStatus status =
        context.stop().getAsBoolean() ? LpStatus.STOPPED : solver.solve(method, context.stop());
    if (status == LpStatus.STOPPED) {
      throw new CancellationException();
    }
    solves += SolverPool.calledBackend(solver) ? 1 : 0;
    return status;
  }

  private LinearProgram.Builder build(boolean feasibilityOnly) {
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < bounds.lower.length; j++) {
      lp.addColumn(
          j < block.columns() ? costFactor * block.cost[j] : 1, bounds.lower[j], bounds.upper[j]);
    }
    block.markIntegers(lp);
    for (int row = 0; row < block.rows(); row++) {
      block.addEntries(row, lp);
      lp.endRow(bounds.rowLower[row], bounds.rowUpper[row]);
    }
    cuts.rows.writeTo(lp, feasibilityOnly);
    return lp;
  }

  private void read(LpSolver solver) {
    System.arraycopy(solver.primal(), 0, point.primal, 0, point.primal.length);
    double[] duals = solver.duals();
    for (int row = 0; row < point.duals.length; row++) {
      point.duals[row] = duals[row] / costFactor;
    }
    point.value = solver.bound() / costFactor + block.constant;
    point.isBound = !point.boxed && hasAllCuts();
  }

  private boolean hasAllCuts() {
    for (int g = 0; g < future.groups().length; g++) {
      if (!cuts.bounds(g)) {
        return false;
      }
    }
    return true;
  }
}
