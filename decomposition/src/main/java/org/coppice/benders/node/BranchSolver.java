package org.coppice.benders.node;

import java.util.Arrays;
import java.util.BitSet;
import org.coppice.benders.layout.Branch;
import org.coppice.internal.Block;
import org.coppice.lp.LpStatus;
import org.coppice.model.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates one branch at state after state. Its answers depend only on the requests it has had, so
 * they do not change with the number of threads.
 */
final class BranchSolver {
  private final Branch branch;
  private final NodeContext context;
  private final NodeLp node;

  /** The rows whose bounds move with the state or the outcome. */
  private final int[] moving;

  private final @Nullable BasisCache cache;

  /** Whether the branch keeps its LP solver between requests. */
  private final boolean resident;

  private long reused;
  private long solved;

  BranchSolver(Branch branch, NodeContext context, boolean bunching, boolean resident) {
    this.branch = branch;
    this.context = context;
    this.resident = resident;
    node =
        branch.whole()
            ? NodeLp.ofSubtree(context, branch.nodes()[0], branch.outcome(0))
            : NodeLp.ofStage(context, branch.stage(), branch.outcome(0), branch.future());
    Block block = node.block;
    BitSet rows = new BitSet();
    for (int row = 0; row < block.rows(); row++) {
      rows.set(
          row,
          block.rowStart[row] < block.rowStart[row + 1] && block.column[block.rowStart[row]] < 0);
    }
    boolean onlyRowsMove = branch.size() == 1 || markRandomRows(rows);
    moving = rows.stream().toArray();
    cache = bunching && onlyRowsMove ? new BasisCache(node, moving) : null;
  }

  /**
   * Marks the rows with a random right-hand side, and returns whether the LP is fixed otherwise.
   */
  private boolean markRandomRows(BitSet rows) {
    boolean fixed = true;
    for (Parameter parameter :
        context.scaled().program().stage(branch.stage()).randomParameters()) {
      switch (parameter.kind()) {
        case RHS -> rows.set(parameter.constraint().index());
        case COEFFICIENT -> fixed &= parameter.variable().stage() < branch.stage();
        case CONSTANT -> {}
        default -> fixed = false;
      }
    }
    return fixed;
  }

  synchronized Reply evaluate(Request request) {
    Effort before = effort();
    Evaluation[] evaluations = new Evaluation[request.states().length];
    try {
      for (int s = 0; s < evaluations.length; s++) {
        evaluations[s] = evaluate(request.states()[s], request.scopes()[s], request.accuracy());
      }
    } finally {
      if (!resident) {
        node.release();
      }
    }
    return new Reply(evaluations, effort().minus(before));
  }

  private Effort effort() {
    return new Effort(node.solves(), solved, reused);
  }

  private Evaluation evaluate(double[] state, Scope scope, Accuracy accuracy) {
    NodePoint point = node.point;
    double[] slope = new double[state.length];
    Evaluation.Exit[] exits =
        branch.future().isEnd() || !scope.exits()
            ? Evaluation.NO_EXITS
            : new Evaluation.Exit[scope.solves(branch)];
    double value = 0;
    double cost = 0;
    boolean isBound = true;
    boolean boxed = false;
    int first = Math.max(0, scope.only());
    for (int k = first; k < first + scope.solves(branch); k++) {
      LpStatus status = solve(k, state, accuracy);
      if (status != LpStatus.OPTIMAL) {
        Arrays.fill(slope, 0);
        node.addSlope(moving, 1, slope);
        return new Evaluation(
            status, k, point.value, slope, Double.NaN, false, false, Evaluation.NO_EXITS);
      }
      double weight = scope.only() >= 0 ? 1 : branch.weights()[k];
      value += weight * point.value;
      cost += weight * node.block.costOf(point.primal);
      node.addSlope(moving, weight, slope);
      isBound &= point.isBound;
      boxed |= point.boxed;
      if (exits.length > 0) {
        exits[k - first] = Evaluation.Exit.of(node, context.cuts());
      }
    }
    return new Evaluation(LpStatus.OPTIMAL, 0, value, slope, cost, isBound, boxed, exits);
  }

  private LpStatus solve(int position, double[] state, Accuracy accuracy) {
    solved++;
    if (branch.size() > 1) {
      node.setOutcome(branch.outcome(position));
    }
    if (cache != null && cache.answer(state, accuracy)) {
      reused++;
      return LpStatus.OPTIMAL;
    }

    LpStatus status = node.solve(state, null, accuracy);
    if (status == LpStatus.OPTIMAL && cache != null) {
      cache.store();
    }

    return status;
  }
}
