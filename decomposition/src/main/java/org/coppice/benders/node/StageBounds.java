package org.coppice.benders.node;

import org.coppice.benders.layout.Branch;
import org.coppice.internal.Block;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Subtree;
import org.coppice.internal.Tolerances;
import org.coppice.lp.LinearProgram;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.model.Parameter;
import org.coppice.model.Variable;
import org.jspecify.annotations.Nullable;

/**
 * Bounds a branch's own cost from below, whatever state it is entered with: by the signs of its
 * costs and the bounds of its columns, or else by its LP with the state set free.
 */
public final class StageBounds implements AutoCloseable {
  private final NodeContext context;
  private final ScaledProgram scaled;
  private final boolean relaxes;
  private @Nullable LpSolver solver;
  private Effort effort = Effort.NONE;

  /** Unless it {@code relaxes}, it goes by signs alone. */
  public StageBounds(NodeContext context, boolean relaxes) {
    this.relaxes = relaxes;
    this.context = context;
    scaled = context.scaled();
  }

  /** Returns a bound on the mean cost of the outcomes, or minus infinity. */
  public double of(Branch branch) {
    if (branch.whole()) {
      return of(new Subtree(scaled, branch.nodes()[0], branch.outcome(0), true).block(), branch);
    }
    ScaledProgram own = context.of(branch).scaled();
    if (!hasRandomCostsOrBounds(branch.stage())) {
      double bound = own.template(branch.stage()).leastCost(Tolerances.LOOSE_BOUND);
      if (Double.isFinite(bound)) {
        return bound;
      }
    }
    double mean = 0;
    for (int k = 0; k < branch.size() && Double.isFinite(mean); k++) {
      mean += branch.weights()[k] * of(own.block(branch.stage(), branch.outcome(k)), branch);
    }
    return mean;
  }

  private boolean hasRandomCostsOrBounds(int stage) {
    for (Parameter parameter : scaled.program().stage(stage).randomParameters()) {
      switch (parameter.kind()) {
        case RHS, RANGE, COEFFICIENT -> {}
        default -> {
          return true;
        }
      }
    }
    return false;
  }

  private double of(Block block, Branch branch) {
    double bound = block.leastCost(Tolerances.LOOSE_BOUND);
    // A subtree's small probabilities would vanish in the LP's tolerance.
    return Double.isFinite(bound) || branch.whole() || !relaxes
        ? bound
        : byRelaxation(block, branch.stage());
  }

  private double byRelaxation(Block block, int stage) {
    LinearProgram.Builder lp = LinearProgram.builder();
    for (int j = 0; j < block.columns(); j++) {
      lp.addColumn(block.cost[j], tight(block.lower[j], -1), tight(block.upper[j], 1));
    }
    for (Variable variable : scaled.incomingState(stage)) {
      lp.addColumn(
          0,
          stateLimit(Parameter.lowerBound(variable), -1),
          stateLimit(Parameter.upperBound(variable), 1));
    }
    for (int row = 0; row < block.rows(); row++) {
      for (int entry = block.rowStart[row]; entry < block.rowStart[row + 1]; entry++) {
        int column = block.column[entry];
        lp.addEntry(column >= 0 ? column : block.columns() + ~column, block.value[entry]);
      }
      lp.endRow(tight(block.rowLower(row, 0), -1), tight(block.rowUpper(row, 0), 1));
    }
    solver = solver != null ? solver : context.solvers().borrow();
    solver.load(lp.build());
    LpStatus status = solver.solve(LpMethod.WARM_SIMPLEX, context.stop());
    effort = effort.plus(Effort.ofNode(block, SolverPool.calledBackend(solver) ? 1 : 0, false));
    if (status != LpStatus.OPTIMAL) {
      return Double.NEGATIVE_INFINITY;
    }
    double value = solver.bound();
    return value - Tolerances.LP * (1 + Math.abs(value)) + block.constant;
  }

  /** The first stage's bounds are not used, because cuts outlive changes to that stage. */
  private double stateLimit(Parameter bound, int side) {
    Variable variable = bound.variable();
    if (variable.stage() == 0
        || scaled.program().stage(variable.stage()).randomParameters().contains(bound)) {
      return side * Double.POSITIVE_INFINITY;
    }
    Block owner = scaled.template(variable.stage());
    return tight((side < 0 ? owner.lower : owner.upper)[variable.index()], side);
  }

  /** Leaves a loose limit out, which only relaxes further. */
  private static double tight(double limit, int side) {
    return Math.abs(limit) > Tolerances.LOOSE_BOUND ? side * Double.POSITIVE_INFINITY : limit;
  }

  public Effort effort() {
    return effort;
  }

  @Override
  public void close() {
    if (solver != null) {
      context.solvers().giveBack(solver);
    }
  }
}
