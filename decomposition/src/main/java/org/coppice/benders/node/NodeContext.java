package org.coppice.benders.node;

import java.util.function.BooleanSupplier;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.presolve.Presolve;
import org.coppice.benders.presolve.PresolvedSolver;
import org.coppice.benders.presolve.Reduction;
import org.coppice.benders.strategy.CutSelection;
import org.coppice.internal.ScaledProgram;
import org.coppice.lp.LpSolver;

/**
 * What all node LPs of one process have in common.
 *
 * @param solvers lends LP solvers
 * @param stop says when to give up
 */
public record NodeContext(
    ScaledProgram scaled,
    Presolve presolve,
    CutStore cuts,
    CutSelection selection,
    boolean warmStarts,
    SolverPool solvers,
    BooleanSupplier stop) {
  /** Returns the context in which a branch's stage is what that branch solves of it. */
  public NodeContext of(Branch branch) {
    if (branch.block() == Branch.UNSPLIT) {
      return this;
    }
    Presolve own = presolve.ofBlock(branch.block());
    return new NodeContext(own.scaled(), own, cuts, selection, warmStarts, solvers, stop);
  }

  /**
   * Lends a solver for LPs that begin with a stage's columns and rows. Presolve goes through the
   * whole LP at every solve, so it is used only if it leaves much of that out.
   */
  public LpSolver borrowSolver(int stage) {
    Reduction reduction = presolve.ofStage(stage);
    return reduction.halvesTheLp()
        ? new PresolvedSolver(solvers.borrow(), reduction)
        : solvers.borrow();
  }
}
