package org.coppice.benders.pass;

import org.coppice.benders.layout.Branch;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Scope;

/**
 * One solve of the first stage, from which a pass starts.
 *
 * @param bound what the solve proves, margins deducted; minus infinity if nothing
 */
public record RootSolution(Visit visit, double[] primal, double[] duals, double bound) {
  /** Takes in a solve of the first stage, whose branch stands for the root. */
  public static RootSolution of(
      Branch root, Evaluation result, double[] primal, double[] duals, double bound) {
    Visit visit = Visit.at(root, new double[0], Scope.ALL);
    visit.mass = 1;
    visit.setResult(result, 0);
    return new RootSolution(visit, primal, duals, bound);
  }

  public boolean isFeasible() {
    return visit.result().isFeasible();
  }

  /** Returns whether every group has a cut and no box was needed, so that the value is a bound. */
  public boolean isBound() {
    return visit.result().isBound();
  }

  public double value() {
    return visit.result().value();
  }

  /** Returns the outgoing state; empty if the program ends here. */
  public double[] state() {
    return visit.result().exits().length == 0 ? new double[0] : visit.exit(0).state();
  }
}
