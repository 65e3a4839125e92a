package org.coppice.checker;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.coppice.checker.Children.Child;
import org.coppice.model.Node;
import org.jspecify.annotations.Nullable;

/**
 * The cuts that have been proved so far, each from the program and from earlier cuts.
 *
 * <p>A cut keeps the slopes that the certificate states, since later multipliers were computed for
 * those. Its intercept pays for any difference from the slopes that its proof really gives.
 */
final class Cuts {
  private final Model model;
  private final Domain domain;
  private final List<Cut.Optimality> optimality = new ArrayList<>();
  private final List<Cut.Feasibility> feasibility = new ArrayList<>();
  private final Lagrangian lagrangian;

  /** The function that a certificate claims to be a cut. */
  record Claim(double intercept, Sparse slopes) {}

  Cuts(Model model, Domain domain) {
    this.model = model;
    this.domain = domain;
    lagrangian = new Lagrangian(model, domain, optimality, feasibility);
  }

  int optimalityCount() {
    return optimality.size();
  }

  int feasibilityCount() {
    return feasibility.size();
  }

  /**
   * Adds the weighted mean of the functions that bound the children in a part.
   *
   * @param proofs one for each of those children, or null where there is none
   * @param order a permutation of them, the worst first
   */
  void addOptimality(
      Node node, int part, Claim claim, List<@Nullable Multipliers> proofs, int[] order) {
    Child[] children = model.children(node).part(part);
    Interval[] probabilities =
        Arrays.stream(children).map(Child::probability).toArray(Interval[]::new);
    Interval[] weights = model.measure(node).weights(probabilities, order);
    Template next = model.template(children[0].node());
    Sum[] slopes = Sum.array(next.incomingCount());
    LowerBound intercept = LowerBound.ZERO;
    for (int k = 0; k < children.length; k++) {
      if (weights[k].isZero()) {
        continue;
      }
      Multipliers proof = proofs.get(k);
      if (proof == null) {
        intercept = LowerBound.NONE;
        break;
      }
      LowerBound own = lagrangian.boundCost(children[k].node(), children[k].outcome(), proof);
      intercept = intercept.plus(own.times(weights[k]));
      addSlopes(weights[k], slopes);
    }
    LowerBound proved = correct(claim, intercept, slopes, next);
    optimality.add(
        new Cut.Optimality(node, part, Measure.total(probabilities), proved, claim.slopes()));
  }

  void addFeasibility(Node node, int outcome, Claim claim, Multipliers proof) {
    Template template = model.template(node);
    LowerBound intercept = lagrangian.boundZero(node, outcome, proof);
    Sum[] slopes = Sum.array(template.incomingCount());
    addSlopes(Interval.ONE, slopes);
    feasibility.add(
        new Cut.Feasibility(node, correct(claim, intercept, slopes, template), claim.slopes()));
  }

  /** Bounds the cost of every feasible policy. */
  LowerBound boundCost(Multipliers proof) {
    return lagrangian.boundCost(model.program.root(), 0, proof);
  }

  /** Bounds zero, given a feasible policy. So if the result is positive, there is none. */
  LowerBound boundZero(Multipliers proof) {
    return lagrangian.boundZero(model.program.root(), 0, proof);
  }

  private void addSlopes(Interval weight, Sum[] slopes) {
    for (int position = 0; position < slopes.length; position++) {
      Interval slope = lagrangian.slope(position);
      if (!slope.isZero()) {
        slopes[position].add(slope.times(weight));
      }
    }
  }

  /** Returns an intercept with which the claimed slopes stay below the derived function. */
  private LowerBound correct(Claim claim, LowerBound intercept, Sum[] slopes, Template next) {
    for (int k = 0; k < claim.slopes().size(); k++) {
      slopes[claim.slopes().index(k)].add(-1, claim.slopes().value(k));
    }
    LowerBound corrected = intercept;
    for (int position = 0; position < slopes.length; position++) {
      corrected =
          corrected.plus(
              domain.minimum(
                  slopes[position].value(), next.columns.get(next.variableCount + position)));
    }
    return corrected.atMost(claim.intercept());
  }
}
