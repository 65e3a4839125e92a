package org.coppice.benders.pass;

import java.util.function.DoubleSupplier;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Future;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Scope;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;

/**
 * Starts a two-stage program on a coarse partition of its scenarios, each cell solved once at its
 * mean, and refines that until other passes take over (Song and Luedtke, 2015). The coarsest is
 * close to the mean-value program. Its cuts are valid, by Jensen's inequality, and cost little.
 */
public final class AggregatedPasses implements Passes {
  /** Each partition has this many times the cells of the one before. */
  private static final int REFINEMENT = 8;

  private static final int SCOUTS = 2;

  /** A smaller cell saves too little. */
  private static final int SMALLEST_CELL = 8;

  /** A partition has done its work once its own relative gap is this small. */
  private static final double COARSE_GAP = 1e-3;

  private final Subproblems subproblems;
  private final Passes exact;
  private final DoubleSupplier lowerBound;
  private final long outcomes;
  private int cell;
  private int next;
  private double bestCost = Double.POSITIVE_INFINITY;

  public AggregatedPasses(
      Subproblems subproblems, Future future, DoubleSupplier lowerBound, Passes exact) {
    this.subproblems = subproblems;
    this.lowerBound = lowerBound;
    this.exact = exact;
    outcomes = future.outcomes();
    for (Group group : future.groups()) {
      for (Branch branch : group.branches()) {
        cell = Math.max(cell, branch.size());
      }
    }
  }

  /** Returns whether a stage's value is convex in its random numbers, so that means give bounds. */
  public static boolean suits(Stage stage) {
    for (Parameter parameter : stage.randomParameters()) {
      if (parameter.kind() == Parameter.Kind.COST
          || (parameter.kind() == Parameter.Kind.COEFFICIENT
              && parameter.variable().stage() == stage.index())) {
        return false;
      }
    }
    return true;
  }

  @Override
  public PassResult run(RootSolution root) {
    if (cell < SMALLEST_CELL) {
      return exact.run(root);
    }
    long before = subproblems.dispatcher().effort().nodeSolves();
    SecondStage stage = new SecondStage(subproblems, root, Scope.aggregated(cell));
    int groups = root.visit().children.length;
    // An infeasible cell is searched outcome by outcome, so a few groups go ahead to find out.
    stage.solve(next, Math.min(SCOUTS, groups));
    if (stage.isFeasible()) {
      stage.solve(next + stage.solved(), groups - stage.solved());
    }
    next = (next + SCOUTS) % groups;
    PassResult pass = stage.finish();
    pass.markInconclusive();
    bestCost = pass.estimate() < bestCost ? pass.estimate() : bestCost;
    double lower = lowerBound.getAsDouble();
    if (subproblems.dispatcher().effort().nodeSolves() - before > outcomes / 2) {
      // The means are infeasible, or the LPs are not ones to pivot on.
      cell = 1;
    } else if (pass.newCuts() == 0
        || bestCost - lower < COARSE_GAP * Math.min(Math.abs(lower), Math.abs(bestCost))) {
      cell /= REFINEMENT;
      bestCost = Double.POSITIVE_INFINITY;
    }
    return pass;
  }
}
