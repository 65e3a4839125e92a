package org.coppice.benders.inner;

import java.util.Arrays;
import java.util.List;
import org.coppice.benders.method.Bounds;
import org.coppice.benders.method.LinearRoot;
import org.coppice.benders.method.Root;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.pass.Plan;
import org.coppice.benders.pass.RootSolution;
import org.coppice.internal.Rounding;
import org.coppice.lp.LpSolver;
import org.jspecify.annotations.Nullable;

/** The first stage, solved with its cuts for a lower bound and with its hull for an upper one. */
final class HullRoot implements Root {

  /** The best first stage so far: its columns, its own cost, and the vertices that it leads to. */
  record Opening(double[] primal, double cost, List<Vertex> targets, double[] weights) {
    double value() {
      double value = cost;
      for (int k = 0; k < weights.length; k++) {
        value += weights[k] * targets.get(k).value;
      }
      return value;
    }
  }

  private final Run run;
  private final InnerApproximation hulls;
  private final Root linear;
  private @Nullable Opening opening;
  private double upper = Double.POSITIVE_INFINITY;

  HullRoot(Run run, InnerApproximation hulls) {
    this.run = run;
    this.hulls = hulls;
    linear = new LinearRoot(run);
  }

  @Override
  public RootSolution solve() {
    RootSolution root = linear.solve();
    double steps = hulls.horizon.longest() / run.program().stages().size();
    run.engine().precision().aimAt(run.bounds().allowance() / steps);
    Opening best = open();
    if (best != null) {
      double value = best.value();
      upper = Math.min(upper, value + Rounding.wideMargin(Math.abs(value) + Math.abs(best.cost)));
      run.bounds().offerUpper(upper, best.primal, Plan.NONE);
    }
    return root;
  }

  @Override
  public Termination infeasibility(RootSolution proposal) {
    return linear.infeasibility(proposal);
  }

  /** Returns whether these are the run's bounds, and the upper one is the hull's. */
  boolean attains(Bounds bounds) {
    return bounds.equals(run.bounds()) && Double.isFinite(upper) && upper <= bounds.upper();
  }

  /** Solves the first stage with the hull, and returns the best so far; null if there is none. */
  @Nullable Opening open() {
    NodeContext context = run.engine().context();
    LpSolver solver = context.solvers().borrow();
    try {
      InnerLp lp =
          new InnerLp(context.scaled(), 0, hulls.vertices.hull(0), false, solver, context.stop());
      InnerLp.Move move = lp.solve(run.program().root().outcome(0), new double[0], 0);
      run.progress().add(new Effort(lp.solves(), 0, 0));
      if (move != null && (opening == null || move.value() < opening.value())) {
        List<Vertex> targets =
            Arrays.stream(move.positions()).mapToObj(hulls.vertices.of(0)::get).toList();
        opening = new Opening(lp.primal(), move.cost(), targets, move.weights());
      }
      return opening;
    } finally {
      context.solvers().giveBack(solver);
    }
  }
}
