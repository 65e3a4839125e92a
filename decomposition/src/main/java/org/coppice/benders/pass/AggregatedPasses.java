package org.coppice.benders.pass;

import org.coppice.benders.node.Scope;

/**
 * Starts on a coarse partition of the outcomes, each cell of like ones solved once at its mean, and
 * refines that until other passes take over (Song and Luedtke, 2015). Its cuts are valid, by
 * Jensen's inequality, and cost little.
 */
public final class AggregatedPasses implements Passes {
  /** The passes on a partition, which differ with the number of stages. */
  public interface Coarse {
    /** Returns how many outcomes a cell of the first partition has. */
    int firstCell();

    /** Returns by what factor cells shrink. A cell that is smaller than this saves too little. */
    int refinement();

    /** Returns how many solves a pass would take without cells. */
    long exactSolves();

    /** Runs a pass on a partition. */
    PassResult run(RootSolution root, Scope cells);

    /** Returns whether a partition has done its work with this pass. */
    boolean hasStoppedPaying(PassResult pass);

    /** Forgets what the last partition has gained. */
    void startPartition();
  }

  private final Workers workers;
  private final Coarse coarse;
  private final Passes exact;
  private int cell;

  public AggregatedPasses(Workers workers, Coarse coarse, Passes exact) {
    this.workers = workers;
    this.coarse = coarse;
    this.exact = exact;
    cell = coarse.firstCell();
  }

  @Override
  public PassResult run(RootSolution root) {
    if (cell < coarse.refinement()) {
      return exact.run(root);
    }
    long before = workers.effort().nodeSolves();
    PassResult pass = coarse.run(root, Scope.aggregated(cell));
    pass.markInconclusive();
    if (workers.effort().nodeSolves() - before > coarse.exactSolves() / 2) {
      // The means are infeasible, or the LPs are not ones to pivot on.
      cell = 1;
    } else if (pass.newCuts() == 0 || coarse.hasStoppedPaying(pass)) {
      cell /= coarse.refinement();
      coarse.startPartition();
    }
    return pass;
  }
}
