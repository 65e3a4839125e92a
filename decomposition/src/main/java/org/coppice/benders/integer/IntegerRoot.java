package org.coppice.benders.integer;

import java.util.List;
import org.coppice.benders.integer.tree.Candidate;
import org.coppice.benders.integer.tree.Minimum;
import org.coppice.benders.integer.tree.NodeModel;
import org.coppice.benders.integer.tree.TreeSearch;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.method.Conflicts;
import org.coppice.benders.method.Root;
import org.coppice.benders.method.Run;
import org.coppice.benders.method.Termination;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.pass.GiveUp;
import org.coppice.benders.pass.RootSolution;
import org.coppice.internal.Block;
import org.coppice.internal.Diagnoses;
import org.coppice.lp.LpStatus;
import org.coppice.model.Node;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/** A first stage that is searched to optimality, under cuts that need not be convex. */
class IntegerRoot implements Root {
  /** The LPs spent on finding a first stage to report, after a limit has been reached. */
  private static final int LAST_SEARCH = 2000;

  final Run run;
  final NodeModel model;
  final TreeSearch tree;
  private final Knowledge knowledge;

  IntegerRoot(Run run, Knowledge knowledge, NodeModel model) {
    this.run = run;
    this.knowledge = knowledge;
    this.model = model;
    tree = new TreeSearch(model);
  }

  @Override
  public RootSolution solve() {
    model.pose(new double[0]);
    Minimum minimum = Minimum.of(model, tree, IntegerSeparator.tolerance(run));
    if (minimum.isInfeasible()) {
      return noPoint();
    }
    Candidate best = minimum.best();
    if (best == null) {
      throw new GiveUp("the cuts leave the first stage unbounded");
    }
    run.bounds().raiseLower(minimum.bound());

    if (!Double.isFinite(run.bounds().upper())) {
      run.bounds().adopt(best.primal());
    }
    return proposal(best);
  }

  /** Searches briefly for the point that the cuts favour; null if none is found. */
  final @Nullable RootSolution anyPoint() {
    model.pose(new double[0]);
    Candidate best = Minimum.roughly(model, new TreeSearch(model), 0, LAST_SEARCH).best();
    return best == null ? null : proposal(best);
  }

  /** Returns a point as the start of a pass, and sets how finely that pass is to cut. */
  final RootSolution proposal(Candidate point) {
    run.engine().precision().aimAt(IntegerSeparator.allowance(run) / 2);
    Branch root = run.engine().master().branch();
    Evaluation.Exit[] exits =
        root.future().isEnd()
            ? Evaluation.NO_EXITS
            : new Evaluation.Exit[] {
              knowledge.values.exit(root.future(), point.cell(), point.state())
            };
    Evaluation result =
        new Evaluation(
            LpStatus.OPTIMAL,
            0,
            point.value(),
            new double[0],
            point.cost(),
            model.isBound(),
            false,
            exits,
            List.of());
    return RootSolution.of(root, result, point.primal(), new double[0], Double.NEGATIVE_INFINITY);
  }

  final RootSolution noPoint() {
    return RootSolution.of(
        run.engine().master().branch(),
        Evaluation.infeasible(0, new double[0]),
        new double[0],
        new double[0],
        Double.NEGATIVE_INFINITY);
  }

  @Override
  public final Termination infeasibility(RootSolution proposal) {
    if (Double.isFinite(run.bounds().upper())) {
      return new Conflicts(run)
          .failure("rounding errors made a feasibility cut invalid", proposal.visit());
    }
    Node root = run.program().root();
    Block block = run.engine().job().scaled().block(0, root.outcome(0));
    return Termination.of(
        Status.INFEASIBLE,
        Diagnoses.infeasible(
            run.program().stage(0),
            List.of(root.name()),
            List.of(),
            block.toLinearProgram(new double[0], 1).build()));
  }
}
