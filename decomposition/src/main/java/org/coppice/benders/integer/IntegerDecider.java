package org.coppice.benders.integer;

import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.integer.space.Cell;
import org.coppice.benders.integer.space.FutureValues;
import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.integer.tree.TreeSearch;
import org.coppice.benders.layout.Future;
import org.coppice.benders.node.NodeJob;
import org.coppice.benders.node.SolverPool;
import org.coppice.internal.Block;
import org.coppice.lp.LpSolver;
import org.coppice.model.Outcome;
import org.jspecify.annotations.Nullable;

/** Takes integer decisions by trained cuts. */
public final class IntegerDecider {
  private static final double TOLERANCE = 1e-9;

  /**
   * Scaled decisions.
   *
   * @param primal begins with the block's columns
   * @param duals with the integer columns held fixed
   * @param total the cost with the future at what the cuts say; NaN if they give no bound
   */
  public record Decided(double[] primal, double[] duals, double total) {}

  private final NodeJob job;
  private final FutureValues values;
  private final SolverPool solvers;

  public IntegerDecider(NodeJob job, FutureValues values, SolverPool solvers) {
    this.job = job;
    this.values = values;
    this.solvers = solvers;
  }

  /** Returns the best decisions for a stage's cost and a future, or null if there are none. */
  public @Nullable Decided decide(int stage, Outcome outcome, Future future, double[] state) {
    return solve(stage, job.scaled().block(stage, outcome), future, state);
  }

  /** Returns the cheapest decisions that lead from one state to another, or null. */
  public @Nullable Decided connect(int stage, Outcome outcome, double[] state, double[] next) {
    Block block = job.scaled().block(stage, outcome);
    for (int k = 0; k < next.length; k++) {
      block.lower[block.outgoing[k]] = next[k];
      block.upper[block.outgoing[k]] = next[k];
    }
    return solve(stage, block, Future.END, state);
  }

  /** Prices first-stage decisions that a solve has found. */
  public Decided repeat(Outcome outcome, double[] primal) {
    Block block = job.scaled().block(0, outcome);
    Future future = job.layout().root();
    double[] state = Arrays.stream(block.outgoing).mapToDouble(j -> primal[j]).toArray();
    Cell cell = values.cell(future.isEnd() ? 0 : 1, 0).leafAt(state);
    double total = block.costOf(primal);
    for (int g = 0; g < future.groups().length; g++) {
      total +=
          future.weights()[g]
              * values.value(future.groups()[g], cell, state, new AffineTable.Scan());
    }
    LpSolver solver = solvers.borrow();
    try {
      NodeModel model = new NodeModel(values, 0, block, future, solver, () -> false);
      model.pose(new double[0]);
      return new Decided(
          primal, model.dualsAt(primal, cell), Double.isFinite(total) ? total : Double.NaN);
    } finally {
      solvers.giveBack(solver);
    }
  }

  private @Nullable Decided solve(int stage, Block block, Future future, double[] given) {
    double[] state = given.clone();
    for (int k = 0; k < state.length; k++) {
      boolean near = values.integer(stage)[k] && Math.abs(state[k] - Math.rint(state[k])) < 1e-6;
      state[k] = near ? Math.rint(state[k]) : state[k];
    }
    LpSolver solver = solvers.borrow();
    try {
      NodeModel model = new NodeModel(values, stage, block, future, solver, () -> false);
      model.pose(state);
      return best(model, stage);
    } finally {
      solvers.giveBack(solver);
    }
  }

  private static @Nullable Decided best(NodeModel model, int stage) {
    Minimum minimum = Minimum.of(model, new TreeSearch(model), TOLERANCE);
    Candidate best = minimum.best();
    if (best == null) {
      checkState(minimum.isInfeasible(), "the cuts leave stage %s unbounded", stage);
      return null;
    }
    double total = model.isBound() ? best.value() : Double.NaN;
    return new Decided(best.primal(), model.dualsAt(best.primal(), best.cell()), total);
  }
}
