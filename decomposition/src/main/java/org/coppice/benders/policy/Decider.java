package org.coppice.benders.policy;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.inner.InnerPolicy;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Layout;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.Neighbourhood;
import org.coppice.benders.node.NodeContext;
import org.coppice.benders.node.NodeLp;
import org.coppice.benders.node.NodePoint;
import org.coppice.lp.LpStatus;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/** Solves nodes with trained cuts, for one thread. It keeps the LPs that it used last. */
public final class Decider implements AutoCloseable {
  private static final int MOST_KEPT = 512;

  private final NodeContext context;
  private final Layout layout;
  private final @Nullable IntegerChoices integers;
  private final @Nullable InnerPolicy inner;

  /** In order of use. Nodes without a future share their stage's LP, under a negative key. */
  private final Map<Integer, NodeLp> kept = new LinkedHashMap<>(16, 0.75f, true);

  private boolean closed;

  public Decider(TrainedCuts cuts) {
    context = cuts.newContext();
    layout = cuts.job().layout();
    integers = cuts.integers();
    inner = cuts.inner();
  }

  /** Returns the decisions, or null if the node is infeasible after the given earlier values. */
  public @Nullable Choice decide(Node node, Outcome outcome, ToDoubleFunction<Variable> earlier) {
    List<Variable> variables = context.scaled().incomingState(node.stage());
    double[] state = new double[variables.size()];
    for (int k = 0; k < state.length; k++) {
      state[k] =
          earlier.applyAsDouble(variables.get(k))
              / context.scaled().scaling().column(variables.get(k));
      checkArgument(Double.isFinite(state[k]), "the value of %s is not finite", variables.get(k));
    }
    return decide(node, outcome, state);
  }

  @Nullable Choice decide(Node node, Outcome outcome, double[] state) {
    checkState(!closed, "this controller is closed");
    if (integers != null && integers.covers(node, outcome)) {
      return integers.decide(node, outcome, state, context.solvers());
    }
    InnerPolicy.Solution proved =
        inner == null ? null : inner.decide(context, node, outcome, state);
    if (proved != null) {
      return new Choice(
          context.scaled(), node, outcome, state, proved.primal(), proved.duals(), proved.value());
    }
    if (layout.shape().isWhole(node)) {
      return solveOnce(NodeLp.ofSubtree(context, node, outcome), node, outcome, state, null);
    }
    Future future = layout.futureOf(node);
    NodeLp lp =
        kept.computeIfAbsent(
            future.isEnd() ? ~node.stage() : node.index(),
            unused -> NodeLp.ofStage(context, node.stage(), Outcome.none(), future));
    if (kept.size() > MOST_KEPT) {
      requireNonNull(kept.remove(kept.keySet().iterator().next())).release();
    }
    lp.setOutcome(outcome);
    return solve(lp, node, outcome, state, null);
  }

  /**
   * Returns the tangent to the value of a node and all below it, or a feasibility cut; null if the
   * value is unbounded.
   */
  @Nullable Cut tangent(Node node, Outcome outcome, double[] state) {
    NodeLp lp = NodeLp.ofSubtree(context, node, outcome);
    try {
      LpStatus status = lp.solve(state, null, Accuracy.FULL);
      checkState(status != LpStatus.FAILED, "the LP of node %s could not be solved", node);
      boolean infeasible = status == LpStatus.INFEASIBLE;
      double[] slope = new double[state.length];
      lp.addSlope(IntStream.range(0, lp.block.rows()).toArray(), 1, slope);
      return infeasible || lp.point.isBound
          ? Cut.through(state, lp.point.value, slope, infeasible)
          : null;
    } finally {
      lp.release();
    }
  }

  /** Returns the cheapest decisions that lead from one state to another. */
  @Nullable Choice connect(Node node, Outcome outcome, double[] state, double[] next) {
    if (integers != null && integers.covers(node, outcome)) {
      return integers.connect(node, outcome, state, next, context.solvers());
    }
    return solveOnce(
        NodeLp.ofStage(context, node.stage(), outcome, Future.END),
        node,
        outcome,
        state,
        Neighbourhood.of(next));
  }

  private @Nullable Choice solveOnce(
      NodeLp lp, Node node, Outcome outcome, double[] state, @Nullable Neighbourhood limits) {
    try {
      return solve(lp, node, outcome, state, limits);
    } finally {
      lp.release();
    }
  }

  private @Nullable Choice solve(
      NodeLp lp, Node node, Outcome outcome, double[] state, @Nullable Neighbourhood limits) {
    LpStatus status = lp.solve(state, limits, Accuracy.FULL);
    checkState(status != LpStatus.FAILED, "the LP of node %s could not be solved", node);
    NodePoint point = lp.point;
    return status == LpStatus.INFEASIBLE
        ? null
        : new Choice(
            context.scaled(),
            node,
            outcome,
            state,
            point.primal,
            point.duals,
            point.isBound ? point.value : Double.NaN);
  }

  @Override
  public void close() {
    closed = true;
    context.solvers().close();
  }
}
