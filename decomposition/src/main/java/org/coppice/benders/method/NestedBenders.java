package org.coppice.benders.method;

import java.util.concurrent.CancellationException;
import org.coppice.benders.pass.NodeFailure;
import org.coppice.benders.pass.PassResult;
import org.coppice.benders.pass.RootSolution;
import org.coppice.solver.Status;

/** The main loop of nested Benders decomposition. A {@link Variant} supplies its parts. */
public final class NestedBenders implements Method {

  @Override
  public Termination solve(Run run) {
    Variant variant = Variant.of(run);
    Conflicts conflicts = new Conflicts(run.engine().context(), run.program());
    Termination end;
    try {
      FutureBounds.add(run);
      end = iterate(run, variant, conflicts);
    } catch (CancellationException e) {
      end = Termination.of(run.clock().status());
    } catch (NodeFailure e) {
      end = conflicts.failure("an LP could not be solved", e.visit());
    }
    run.clock().reserve(false);
    boolean limited = end.status() == Status.TIME_LIMIT || end.status() == Status.ITERATION_LIMIT;
    return limited ? variant.evaluation().evaluate(end.status()) : end;
  }

  private static Termination iterate(Run run, Variant variant, Conflicts conflicts) {
    RootSolution root = solveMaster(run);
    while (root.isFeasible()) {
      PassResult pass = variant.passes().run(root);
      run.bounds().offerUpper(pass);
      root = solveMaster(run);
      run.progress().report(pass.isExact(), pass.estimate());

      Termination end = root.isFeasible() ? variant.stopping().check(pass, root) : null;
      if (end != null) {
        return end;
      }
    }
    return conflicts.infeasibility(root.visit());
  }

  /** Solves the first stage freely, which gives the lower bound. */
  static RootSolution solveMaster(Run run) {
    RootSolution root = run.engine().master().solve(null);
    run.bounds().raiseLower(root);
    run.engine().precision().aimAt(run.bounds().allowance());
    return root;
  }
}
