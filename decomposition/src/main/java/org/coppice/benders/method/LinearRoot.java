package org.coppice.benders.method;

import org.coppice.benders.pass.RootSolution;
import org.coppice.solver.Status;

/** The first stage as the engine's master problem. */
public record LinearRoot(Run run) implements Root {
  @Override
  public RootSolution solve() {
    RootSolution root = run.engine().master().solve(null);
    run.bounds().raiseLower(root);
    run.engine().precision().aimAt(run.bounds().allowance());
    return root;
  }

  @Override
  public RootSolution solveAsPolicy() {
    RootSolution warm = solve();
    return warm.isBound()
        ? run.engine().master().solveAsPolicy(run.program().root().outcome(0))
        : warm;
  }

  @Override
  public Termination infeasibility(RootSolution proposal) {
    if (run.program().cycle().isPresent()) {
      return Termination.because(
          Status.INFEASIBLE,
          "whatever is decided first, some path round the cycle reaches a node whose rows cannot"
              + " hold");
    }
    return run.engine().job().layout().shape().isPartitioned(run.program())
        ? Termination.because(
            Status.INFEASIBLE, "No first-stage decision leaves every later outcome a feasible one.")
        : new Conflicts(run).infeasibility(proposal.visit());
  }
}
