package org.coppice.checker;

import java.util.List;
import org.coppice.model.Node;

/**
 * Weak duality for one LP, made safe as by Neumaier and Shcherbina (2004).
 *
 * <p>Let a feasible policy decide x at a node, from the incoming state s. Its cost from there on is
 * {@code c'x + future}. Replacing the future by a mean of cuts can only lower that. So can adding a
 * multiple of a row's {@code limit - activity}, or of a feasibility cut, with the right sign. What
 * results is affine: {@code constant + d'x + g's}. The reduced costs d need not vanish, because
 * {@code d'x} is bounded over the {@link Domain}. That leaves an intercept, and the slopes g.
 */
final class Lagrangian {
  private final Model model;
  private final Domain domain;
  private final List<Cut.Optimality> optimalityCuts;
  private final List<Cut.Feasibility> feasibilityCuts;

  /** By column of the template: first d, then g. */
  private final Sum[] slopes;

  private Template template;

  Lagrangian(
      Model model,
      Domain domain,
      List<Cut.Optimality> optimalityCuts,
      List<Cut.Feasibility> feasibilityCuts) {
    this.model = model;
    this.domain = domain;
    this.optimalityCuts = optimalityCuts;
    this.feasibilityCuts = feasibilityCuts;
    slopes = Sum.array(model.templates.stream().mapToInt(t -> t.columns.size()).max().orElse(0));
    template = model.templates.get(0);
  }

  /** Returns the intercept of a function that is at most the cost from an outcome on. */
  LowerBound boundCost(Node node, int outcome, Multipliers multipliers) {
    start(node, outcome);
    for (int j = 0; j < template.variableCount; j++) {
      slopes[j].add(template.costFactor, template.cost(j));
    }
    return LowerBound.of(Rounding.multiplyDown(template.costFactor, template.constant()))
        .plus(addFuture(node, multipliers.optimalityCuts()))
        .plus(addRows(multipliers.rows()))
        .plus(addFeasibilityCuts(node, multipliers.feasibilityCuts()))
        .plus(domain.minimumOverStage(template, slopes, template.costFactor));
  }

  /** Does the same with zero costs, so the function is at most zero at any feasible state. */
  LowerBound boundZero(Node node, int outcome, Multipliers multipliers) {
    start(node, outcome);
    return addRows(multipliers.rows())
        .plus(addFeasibilityCuts(node, multipliers.feasibilityCuts()))
        .plus(domain.minimumOverStage(template, slopes, 0));
  }

  /** Returns a slope of the last function, by position in the incoming state. */
  Interval slope(int position) {
    return slopes[template.variableCount + position].value();
  }

  private void start(Node node, int outcome) {
    template = model.template(node);
    template.load(node, outcome);
    for (int column = 0; column < template.columns.size(); column++) {
      slopes[column].clear();
    }
  }

  /** Like the other steps, this adds to the slopes and returns its part of the constant. */
  private LowerBound addRows(Sparse multipliers) {
    Sum constant = new Sum();
    for (int k = 0; k < multipliers.size(); k++) {
      int row = multipliers.index(k);
      if (row >= template.rowCount) {
        throw new Misfit(
            "the multipliers name row " + row + ", which " + template.stage.title() + " lacks");
      }
      double multiplier = multipliers.value(k);
      Interval limits = template.rowLimits(row);
      double limit = multiplier > 0 ? limits.lower() : limits.upper();
      // A multiplier of the wrong sign points at no limit, and counts as zero.
      if (Double.isFinite(limit)) {
        constant.add(multiplier, limit);
        for (int entry = template.rowStart[row]; entry < template.rowStart[row + 1]; entry++) {
          slopes[template.columnOfEntry[entry]].add(-multiplier, template.coefficient(entry));
        }
      }
    }
    return LowerBound.of(constant.value().lower());
  }

  /** Adds, for each part of the children, its probability times a weighted mean of its cuts. */
  private LowerBound addFuture(Node node, Sparse weights) {
    Sum[] totals = Sum.array(model.children(node).partCount());
    for (int k = 0; k < weights.size(); k++) {
      Cut.Optimality cut = optimalityCuts.get(weights.index(k));
      if (!cut.node().equals(node)) {
        throw new Misfit(
            "cut " + weights.index(k) + " is used at node " + node.index() + ", but is another's");
      }
      totals[cut.part()].add(weights.value(k), 1);
    }
    for (Sum total : totals) {
      if (total.value().lower() <= 0) {
        return LowerBound.NONE;
      }
    }
    LowerBound constant = LowerBound.ZERO;
    for (int k = 0; k < weights.size(); k++) {
      Cut.Optimality cut = optimalityCuts.get(weights.index(k));
      Interval share = Interval.of(weights.value(k)).dividedBy(totals[cut.part()].value());
      constant = constant.plus(addCut(cut, share.times(cut.probability())));
    }
    return constant;
  }

  private LowerBound addFeasibilityCuts(Node node, Sparse multipliers) {
    LowerBound constant = LowerBound.ZERO;
    for (int k = 0; k < multipliers.size(); k++) {
      Cut.Feasibility cut = feasibilityCuts.get(multipliers.index(k));
      if (!model.children(node).include(cut.node())) {
        throw new Misfit(
            "feasibility cut "
                + multipliers.index(k)
                + " is used at node "
                + node.index()
                + ", which does not lead to its node");
      }
      constant = constant.plus(addCut(cut, Interval.of(multipliers.value(k))));
    }
    return constant;
  }

  private LowerBound addCut(Cut cut, Interval weight) {
    Sparse terms = cut.slopes();
    for (int k = 0; k < terms.size(); k++) {
      slopes[template.outgoingColumns[terms.index(k)]].add(weight, terms.value(k));
    }
    return cut.intercept().times(weight);
  }
}
