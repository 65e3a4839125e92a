package org.coppice.benders.method;

import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.RootSolution;
import org.jspecify.annotations.Nullable;

/** Solves the first stage with all that is known of its future, and so proposes where to cut. */
public interface Root {
  /** What the main loop does with a proposal. */
  interface Loop {
    PassResult pass(RootSolution proposal);

    /** Ends an iteration. Returns how the solve ends, or null to go on. */
    @Nullable Termination endIteration(PassResult pass, RootSolution next);
  }

  /** Solves to optimality, and raises the run's lower bound. */
  RootSolution solve();

  /** Does the same, and takes the decision that the policy's controller would. */
  default RootSolution solveAsPolicy() {
    return solve();
  }

  /**
   * Feeds proposals to the loop until that ends the solve. By default each is the optimum under the
   * cuts of the pass before.
   */
  default Termination search(Loop loop) {
    RootSolution proposal = solve();
    Termination end = proposal.isFeasible() ? null : infeasibility(proposal);
    while (end == null) {
      PassResult pass = loop.pass(proposal);
      proposal = solve();
      end = loop.endIteration(pass, proposal);
      end = end == null && !proposal.isFeasible() ? infeasibility(proposal) : end;
    }
    return end;
  }

  /** Explains why the first stage has no point left. */
  Termination infeasibility(RootSolution proposal);
}
