package org.coppice.extensive.tree;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.coppice.internal.Block;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Subtree;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.model.Node;

/** One form of a program's deterministic equivalent, and how to solve it. */
abstract class TreeLp {
  final ScaledProgram scaled;
  final Subtree tree;

  /** The solution, scaled. Duals are conditional on their node. */
  final double[] primal;

  final double[] duals;
  double bound = Double.NEGATIVE_INFINITY;

  /** Whether a solve that was stopped has filled in a feasible solution all the same. */
  boolean hasIncumbent;

  /** Whether the tree's costs already hold the probabilities. */
  private final boolean weighted;

  TreeLp(ScaledProgram scaled, boolean weighted, BooleanSupplier stop) {
    this.scaled = scaled;
    this.weighted = weighted;
    Node root = scaled.program().root();
    tree = new Subtree(scaled, root, root.outcome(0), weighted, stop);
    primal = new double[tree.block().columns()];
    duals = new double[tree.block().rows()];
  }

  /**
   * Solves, and fills in the solution if there is one.
   *
   * @param run solves an LP, and leaves the answer in {@code lp}
   */
  abstract LpStatus solve(LpSolver lp, Function<LinearProgram, LpStatus> run);

  /** Returns the scaled cost of a node's decisions, not weighted by its probability. */
  final double costAt(Subtree.Member member) {
    Block own = scaled.block(member.node.stage(), member.node.outcome(member.outcome));
    double sum = own.constant;
    for (int j = 0; j < tree.stageOf(member).variables().size(); j++) {
      sum += own.cost[j] * primal[member.firstColumn + j];
    }
    return sum;
  }

  /** Returns how large the terms of the objective are, however they cancel. */
  final double costSize() {
    double[] cost = tree.block().cost;
    double size = 0;
    for (Subtree.Member member : tree.members()) {
      double weight = weighted ? 1 : member.probability;
      int end = member.firstColumn + tree.stageOf(member).variables().size();
      for (int j = member.firstColumn; j < end; j++) {
        size += weight * Math.abs(cost[j] * primal[j]);
      }
    }
    return size;
  }

  /** Returns the scaled objective of the solution. */
  abstract double objective();
}
