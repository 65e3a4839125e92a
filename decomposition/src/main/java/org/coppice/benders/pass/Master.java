package org.coppice.benders.pass;

import java.util.List;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Future;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.Effort;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Multipliers;
import org.coppice.benders.node.Neighbourhood;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeLp;
import org.coppice.benders.node.NodePoint;
import org.coppice.internal.Block;
import org.coppice.internal.Rounding;
import org.coppice.lp.LpStatus;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.jspecify.annotations.Nullable;

/** The first stage's LP with its cuts: the master problem, which the coordinator solves itself. */
public final class Master {
  private static final double[] NO_STATE = {};

  /**
   * The first share of the way to the free solution by which limits without a feasible point grow.
   */
  private static final double FIRST_WIDENING = 0x1p-12;

  private final NodeLp free;

  /** A solve within limits has an LP of its own, or each kind would spoil the other's basis. */
  private final NodeLp confined;

  private final Branch branch;
  private final CutStore cuts;
  private final Precision precision;
  private final NodeContext context;
  private long solves;
  private long otherCalls;

  public Master(NodeContext context, Future future, Precision precision) {
    Node node = context.scaled().program().root();
    this.precision = precision;
    cuts = context.cuts();
    this.context = context;
    branch = new Branch(-1, new Node[] {node}, new int[] {0}, new double[] {1}, future, false);
    free = NodeLp.ofStage(context, 0, node.outcome(0), future);
    confined = NodeLp.ofStage(context, 0, node.outcome(0), future);
  }

  public Future future() {
    return branch.future();
  }

  /** Returns the branch that stands for the root. */
  public Branch branch() {
    return branch;
  }

  Block block() {
    return free.block;
  }

  /** Gives the first stage other data. */
  public void setOutcome(Outcome outcome) {
    free.setOutcome(outcome);
    confined.setOutcome(outcome);
  }

  /**
   * Solves with all cuts so far.
   *
   * @throws NodeFailure if the LP without limits cannot be solved
   */
  public RootSolution solve(@Nullable Neighbourhood limits) {
    return solve(limits == null ? free : confined, limits, precision.accuracy());
  }

  /** Solves from cold, as a controller does. Of decisions that tie, a warm LP may take another. */
  public RootSolution solveAsPolicy(Outcome outcome) {
    NodeLp lp = NodeLp.ofStage(context, 0, outcome, future());
    try {
      return solve(lp, null, Accuracy.FULL);
    } finally {
      otherCalls += lp.solves();
      lp.release();
    }
  }

  private RootSolution solve(NodeLp lp, @Nullable Neighbourhood limits, Accuracy accuracy) {
    LpStatus status = lp.solve(NO_STATE, limits, accuracy);
    solves++;
    NodePoint point = lp.point;
    boolean solved = status == LpStatus.OPTIMAL;
    Evaluation result =
        new Evaluation(
            status,
            0,
            point.value,
            NO_STATE,
            lp.block.costOf(point.primal),
            solved && point.isBound,
            solved && point.boxed,
            solved && !branch.future().isEnd()
                ? new Evaluation.Exit[] {Evaluation.Exit.of(lp, cuts)}
                : new Evaluation.Exit[0],
            List.of());

    double bound =
        result.isBound() && limits == null
            ? result.value() - Rounding.wideMargin(result.size())
            : Double.NEGATIVE_INFINITY;
    RootSolution root =
        RootSolution.of(branch, result, point.primal.clone(), point.duals.clone(), bound);
    if (status == LpStatus.FAILED && limits == null) {
      throw new NodeFailure(root.visit());
    }
    return root;
  }

  /**
   * Solves within limits, which grow towards the free solution until they hold a feasible point.
   *
   * @return null if they hold none before they reach it
   */
  public @Nullable RootSolution solveNear(Neighbourhood limits, RootSolution proposal) {
    RootSolution near = solve(limits);
    for (double share = FIRST_WIDENING; !near.isFeasible() && share < 1; share *= 2) {
      near = solve(limits.widenedTowards(proposal.state(), share));
    }
    return near.isFeasible() ? near : null;
  }

  /** Returns the state after a decision well inside the {@link LevelSet}; null if none is found. */
  public double @Nullable [] stateInside(double level) {
    otherCalls++;
    return new LevelSet(block(), future(), cuts, level).interiorState(context.stop());
  }

  /** Returns the duals of the last solve without limits. */
  public Multipliers multipliers() {
    return free.multipliers();
  }

  /** Returns what the solves so far took. */
  public Effort effort() {
    return new Effort(free.solves() + confined.solves() + otherCalls, solves, 0);
  }
}
