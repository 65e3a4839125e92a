package org.coppice.benders.pass;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import org.coppice.benders.cuts.AffineTable;
import org.coppice.benders.cuts.CutStore;
import org.coppice.benders.layout.Branch;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Accuracy;
import org.coppice.benders.node.Evaluation;
import org.coppice.benders.node.Scope;
import org.coppice.internal.Diagnoses;
import org.coppice.internal.Rounding;
import org.coppice.internal.Tolerances;
import org.jspecify.annotations.Nullable;

/** One branch at one state, within a pass. */
public final class Visit {
  static final Trial[] NO_CHILDREN = {};

  public final Branch branch;
  public final double[] state;

  /** The part of the state space whose integer cuts apply; 0 for all of it. */
  public final int cell;

  public final Scope scope;

  /** One of the visits that lead here, and its outcome; for naming the scenario of a failure. */
  final @Nullable Visit parent;

  final int parentOutcome;

  /** The probability of getting here, raised to stand for the states that sampling left out. */
  double mass;

  /** The trials that the outcomes lead to: for each outcome, one for each group of the future. */
  @Nullable Trial[] children = NO_CHILDREN;

  private @Nullable Evaluation result;
  private int version;

  Visit(
      Branch branch,
      double[] state,
      int cell,
      Scope scope,
      @Nullable Visit parent,
      int parentOutcome) {
    this.cell = cell;
    this.scope = scope;
    this.branch = branch;
    this.state = state;
    this.parent = parent;
    this.parentOutcome = parentOutcome;
  }

  /** Returns an unsolved visit of a branch, outside any pass. */
  public static Visit at(Branch branch, double[] state, Scope scope) {
    return new Visit(branch, state, 0, scope, null, 0);
  }

  public Evaluation result() {
    return requireNonNull(result);
  }

  /** Returns where the outcome at a position leads. */
  public Evaluation.Exit exit(int outcome) {
    return result().exits()[scope.only() >= 0 ? 0 : outcome];
  }

  /** Returns a stand-in that names this visit's scenario, and holds none of its states. */
  Visit withoutExits() {
    return new Visit(branch, state, cell, scope, parent, parentOutcome);
  }

  /** Takes the result of a solve that knew this version of the cuts. */
  public void setResult(Evaluation evaluation, int cutVersion) {
    result = evaluation;
    version = cutVersion;
  }

  /** Returns whether any cut has arrived since the solve. */
  public boolean isOutdated(int cutVersion) {
    return result().exits().length > 0 && cutVersion > version;
  }

  /** Returns whether a cut that arrived since the solve cuts off one of its solutions. */
  boolean isCutOff(CutStore cuts, Accuracy accuracy, AffineTable.Scan scan) {
    Group[] groups = branch.future().groups();
    for (Evaluation.Exit exit : result().exits()) {
      for (int g = 0; g < groups.length; g++) {
        if (accuracy.exceeds(
                cuts.optimality(groups[g]).valueSince(version, exit.state(), scan),
                exit.futureValues()[g])
            || cuts.feasibility(groups[g]).valueSince(version, exit.state(), scan)
                > Tolerances.FEASIBILITY_CUT) {
          return true;
        }
      }
    }
    return false;
  }

  /** Returns what the decisions cost, with their futures at what the cuts say. */
  double believedCost() {
    double[] groups = branch.future().weights();
    Evaluation.Exit[] exits = result().exits();
    double cost = result().cost();
    for (int k = 0; k < exits.length; k++) {
      for (int g = 0; g < groups.length; g++) {
        cost += branch.weights()[k] * groups[g] * exits[k].futureValues()[g];
      }
    }
    return cost;
  }

  /**
   * Returns the exact cost from here on, or NaN if a child has no plan.
   *
   * @param plans receives the children's plans
   */
  double planCost(List<Plan> plans) {
    double[] weights = branch.future().weights();
    if (!result().isFeasible() || children.length != branch.size() * weights.length) {
      return Double.NaN;
    }
    double cost = result().cost() + Rounding.wideMargin(Math.abs(result().cost()));
    for (int k = 0; k < children.length; k++) {
      Trial child = children[k];
      if (child == null || child.plan == null) {
        return Double.NaN;
      }
      plans.add(child.plan);
      cost +=
          branch.weights()[k / weights.length] * weights[k % weights.length] * child.plan.value();
    }
    return cost;
  }

  /** Returns the names of the nodes on the way to one of this visit's outcomes. */
  public List<String> scenario(int outcome) {
    List<String> steps = new ArrayList<>();
    int position = outcome;
    for (Visit step = this; step != null; step = step.parent) {
      steps.add(Diagnoses.step(step.branch.nodes()[position], step.branch.numbers()[position]));
      position = step.parentOutcome;
    }
    return Lists.reverse(steps);
  }
}
