package org.coppice.benders.pass;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.coppice.benders.cuts.Cut;
import org.coppice.benders.layout.Group;
import org.coppice.benders.node.Scope;
import org.coppice.internal.Risk.Weighting;
import org.jspecify.annotations.Nullable;

/** One group at one state, within a pass: the place where a cut is made. */
public final class Trial {
  private static final Visit[] SETTLED = {};

  private static final double NO_BOUND = -1e100;

  public final Group group;
  public final double[] state;

  /** As in a {@link Visit}. */
  public final int cell;

  final long key;

  /** One for each of the group's branches; none if the plan is already known to be optimal. */
  Visit[] visits = SETTLED;

  /** The least that the parents' cuts said the group is worth here. */
  public double believed = Double.POSITIVE_INFINITY;

  double mass;
  boolean gaveCut;
  @Nullable Plan plan;

  Trial(Group group, double[] state, int cell, long key) {
    this.cell = cell;
    this.group = group;
    this.state = state;
    this.key = key;
  }

  /** Returns a trial outside any pass, whose visits are still to be solved. */
  public static Trial at(Group group, double[] state, Scope scope) {
    return at(group, state, 0, scope);
  }

  /** Does the same within a cell. */
  public static Trial at(Group group, double[] state, int cell, Scope scope) {
    Trial trial = new Trial(group, state, cell, 0);
    trial.believed = Double.NEGATIVE_INFINITY;
    trial.visits = new Visit[group.branches().length];
    Arrays.setAll(trial.visits, b -> new Visit(group.branches()[b], state, cell, scope, null, 0));
    return trial;
  }

  /** Returns the visits of some trials. */
  public static List<Visit> visitsOf(List<Trial> trials) {
    List<Visit> visits = new ArrayList<>(trials.size());
    trials.forEach(trial -> Collections.addAll(visits, trial.visits));
    return visits;
  }

  public List<Visit> visits() {
    return Arrays.asList(visits);
  }

  /** Returns whether there is nothing to solve here: no parent has doubted the known plan. */
  public boolean isSettled() {
    return visits.length == 0;
  }

  public boolean isFeasible() {
    for (Visit visit : visits) {
      if (!visit.result().isFeasible()) {
        return false;
      }
    }
    return true;
  }

  /** Returns the branches' weights under the risk measure, given their current values. */
  public Weighting weights(GroupRisk risk) {
    if (visits.length == 1) {
      return new Weighting(group.weights(), 0);
    }
    return risk.weigh(group, values());
  }

  /** A branch without a bound may be worth any gain, so it gets no weight if the measure allows. */
  double[] values() {
    double[] values = new double[visits.length];
    Arrays.setAll(
        values, b -> visits[b].result().isBound() ? visits[b].result().value() : NO_BOUND);
    return values;
  }

  /** Returns the group's value as its branches see it. It is a true bound if {@link #isBound}. */
  public double value(Weighting weights) {
    double value = -weights.penalty();
    for (int b = 0; b < visits.length; b++) {
      value += weights.weights()[b] * visits[b].result().value();
    }
    return value;
  }

  public boolean isBound(Weighting weights) {
    for (int b = 0; b < visits.length; b++) {
      if (weights.weights()[b] > 0 && !visits[b].result().isBound()) {
        return false;
      }
    }
    return true;
  }

  /** Returns by how much the parents' cuts fell short here. */
  double shortfall(GroupRisk risk) {
    if (isSettled()) {
      return 0;
    }
    return isFeasible() ? value(weights(risk)) - believed : Double.POSITIVE_INFINITY;
  }

  /** Returns a true cost of the group at this state, or infinity if none is known. */
  double attainable(Weighting weights) {
    for (Visit visit : visits) {
      if (!visit.branch.future().isEnd() || visit.scope.bunch() > 1 || !visit.result().isBound()) {
        return plan != null ? plan.value() : Double.POSITIVE_INFINITY;
      }
    }
    return value(weights);
  }

  /** Returns the optimality cut that the branches' values and slopes add up to. */
  Cut cut(Weighting weights) {
    double[] slope = new double[state.length];
    double size = weights.penalty();
    for (int b = 0; b < visits.length; b++) {
      size += weights.weights()[b] * visits[b].result().size();
      double[] part = visits[b].result().slope();
      for (int k = 0; k < slope.length; k++) {
        slope[k] += weights.weights()[b] * part[k];
      }
    }
    return Cut.safelyBelow(state, value(weights), size, slope, false);
  }

  /** Returns the plan of a solved trial of the last stage, if it has one. */
  public @Nullable Plan lastPlan(GroupRisk risk) {
    makePlan(risk, new ArrayList<>());
    return plan;
  }

  /** Builds a plan from the children's plans, if they all have one and it beats the known one. */
  void makePlan(GroupRisk risk, List<Plan> buffer) {
    buffer.clear();
    double[] costs = new double[visits.length];
    for (int b = 0; b < visits.length; b++) {
      costs[b] = visits[b].planCost(buffer);
      if (!Double.isFinite(costs[b])) {
        return;
      }
    }
    double value = risk.weigh(group, costs).value(costs);
    if (plan == null || value < plan.value()) {
      plan = new Plan(value, state, buffer.toArray(Plan.NONE));
    }
  }
}
