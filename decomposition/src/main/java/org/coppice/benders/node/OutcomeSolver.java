package org.coppice.benders.node;

import java.util.BitSet;
import org.coppice.benders.layout.Branch;
import org.coppice.internal.Block;
import org.coppice.lp.LpStatus;
import org.coppice.model.Parameter;
import org.coppice.support.WorkMeter;
import org.jspecify.annotations.Nullable;

/** Solves single outcomes of a branch: from a stored basis if one fits, and else by its LP. */
final class OutcomeSolver {
  private final Branch branch;
  private final NodeContext context;
  private final NodeLp node;

  /** The rows whose bounds move with the state or the outcome. */
  private final int[] moving;

  private final @Nullable BasisCache cache;

  OutcomeSolver(Branch branch, NodeContext context, boolean bunching) {
    this.branch = branch;
    this.context = context;
    node =
        branch.whole()
            ? NodeLp.ofSubtree(context, branch.nodes()[0], branch.outcome(0))
            : NodeLp.ofStage(context, branch.stage(), branch.outcome(0), branch.future());
    Block block = node.block;
    BitSet rows = new BitSet();
    for (int row = 0; row < block.rows(); row++) {
      rows.set(row, block.hasState(row));
    }
    boolean onlyRowsMove = branch.size() == 1 || markRandomRows(rows);
    moving = rows.stream().toArray();
    cache =
        bunching && onlyRowsMove && context.scaled().program().stage(branch.stage()).isLinear()
            ? new BasisCache(node, moving)
            : null;
    if (cache != null && cache.storesAtOnce()) {
      node.keepWhole();
    }
  }

  /**
   * Marks the rows with a random right-hand side, and returns whether the LP is fixed otherwise.
   */
  private boolean markRandomRows(BitSet rows) {
    boolean fixed = true;
    for (Parameter parameter : context.scaled().randomParameters(branch.stage())) {
      switch (parameter.kind()) {
        case RHS -> rows.set(context.scaled().rowOf(parameter.constraint()));
        case COEFFICIENT -> fixed &= parameter.variable().stage() < branch.stage();
        case CONSTANT -> {}
        default -> fixed = false;
      }
    }
    return fixed;
  }

  /** Solves an outcome and adds it to a sum. Returns whether it had an optimum. */
  boolean add(int outcome, OutcomeSum sum, Accuracy accuracy) {
    if (branch.size() > 1) {
      node.setOutcome(branch.outcome(outcome));
    }
    long callsBefore = node.solves();
    boolean curved = !node.block.curves.isEmpty();
    long reading = curved ? WorkMeter.read() : 0;
    boolean cached = !sum.scope.multipliers();
    boolean reused = cache != null && cached && cache.answer(sum.state, accuracy);
    LpStatus status = reused ? LpStatus.OPTIMAL : node.solve(sum.state, null, accuracy);
    if (!reused && status == LpStatus.OPTIMAL && cache != null && cached) {
      cache.store();
    }
    sum.effort = sum.effort.plus(Effort.ofNode(node.block, node.solves() - callsBefore, reused));
    if (curved) {
      // The rounds of tangents take many times what one solve would.
      sum.effort = sum.effort.plus(new Effort(0, 0, 0, WorkMeter.read() - reading));
    }
    return sum.add(outcome, status, node, moving, context.cuts());
  }

  void release() {
    node.release();
  }
}
