package org.coppice.benders.node;

import static java.util.Collections.nCopies;

import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Branch;
import org.coppice.lp.LpStatus;
import org.coppice.simplex.Sweep;
import org.coppice.support.WorkMeter;
import org.jspecify.annotations.Nullable;

/** A branch's {@link Evaluation} at one state, while its outcomes are still being added up. */
final class OutcomeSum {
  final double[] state;
  final Scope scope;
  final @Nullable Evaluation.Exit[] exits;
  Effort effort = Effort.NONE;

  /** Where the branch's outcomes start in its host. Outcomes are named by their places there. */
  private final int offset;

  private final Branch branch;
  private final double[] slope;

  /** By outcome, in whichever order those are solved. */
  private final @Nullable List<Multipliers> multipliers;

  private double value;
  private double cost;
  private boolean isBound = true;
  private boolean boxed;
  private boolean complete;
  private @Nullable Evaluation failure;

  OutcomeSum(Branch branch, int offset, double[] state, Scope scope) {
    multipliers =
        scope.multipliers()
            ? new ArrayList<>(nCopies(scope.solves(branch), Multipliers.NONE))
            : null;
    this.offset = offset;
    this.branch = branch;
    this.state = state;
    this.scope = scope;
    slope = new double[state.length];
    exits =
        branch.future().isEnd() || !scope.exits()
            ? Evaluation.NO_EXITS
            : new Evaluation.Exit[scope.solves(branch)];
  }

  /** Returns the first of the outcomes that are to be solved. */
  int first() {
    return offset + Math.max(0, scope.only());
  }

  int count() {
    return scope.solves(branch);
  }

  double weightOf(int outcome) {
    return scope.only() >= 0 ? 1 : branch.weights()[outcome - offset];
  }

  boolean hasExit(int position) {
    return exits[position] != null;
  }

  /** Adds what a sweep's last call has solved. */
  void add(Sweep sweep, double costFactor) {
    addTotals(sweep, costFactor);
    countEffort(sweep);
  }

  /** Takes the mean of a cell with this weight, which a sweep has just solved, for its outcome. */
  void takeCell(Sweep sweep, double costFactor, double weight) {
    addTotals(sweep, costFactor * weight);
    complete = true;
  }

  void markComplete() {
    complete = true;
  }

  /** Returns whether no outcome is left to add. */
  boolean isComplete() {
    return complete || failure != null;
  }

  void countEffort(Sweep sweep) {
    effort = effort.plus(new Effort(0, sweep.solves(), sweep.solvesWithoutPivots(), sweep.work()));
    WorkMeter.add(sweep.work());
  }

  private void addTotals(Sweep sweep, double divisor) {
    value += sweep.value() / divisor;
    cost += sweep.cost() / divisor;
    for (int k = 0; k < slope.length; k++) {
      slope[k] += sweep.slope()[k] / divisor;
    }
  }

  /**
   * Adds the outcome that a node's LP has just solved, and returns whether the sum goes on.
   *
   * @param rows those in which the state appears
   */
  boolean add(int outcome, LpStatus status, NodeLp node, int[] rows, CutStore cuts) {
    NodePoint point = node.point;
    if (status != LpStatus.OPTIMAL) {
      double[] ray = new double[slope.length];
      node.addSlope(rows, 1, ray);
      failure =
          new Evaluation(
              status,
              outcome - offset,
              point.value,
              ray,
              Double.NaN,
              false,
              false,
              Evaluation.NO_EXITS,
              multipliers == null ? List.of() : List.of(node.multipliers()));
      return false;
    }
    double weight = weightOf(outcome);
    value += weight * point.value;
    cost += weight * node.block.costOf(point.primal);
    node.addSlope(rows, weight, slope);
    isBound &= point.isBound;
    boxed |= point.boxed;
    if (multipliers != null) {
      multipliers.set(outcome - first(), node.multipliers());
    }
    if (exits.length > 0) {
      exits[outcome - first()] = Evaluation.Exit.of(node, cuts);
    }
    return true;
  }

  Evaluation result() {
    return failure != null
        ? failure
        : new Evaluation(
            LpStatus.OPTIMAL,
            0,
            value,
            slope,
            cost,
            isBound,
            boxed,
            exits,
            multipliers == null ? List.of() : multipliers);
  }
}
