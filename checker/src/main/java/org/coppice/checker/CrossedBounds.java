package org.coppice.checker;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/** Finds an outcome in which a lower bound exceeds the upper. That needs no multipliers. */
final class CrossedBounds {
  private CrossedBounds() {}

  static boolean existIn(StochasticProgram program) {
    for (Node node : program.nodes()) {
      for (Variable variable : program.stage(node.stage()).variables()) {
        if (canCross(node, variable)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean canCross(Node node, Variable variable) {
    Parameter lower = Parameter.lowerBound(variable);
    Parameter upper = Parameter.upperBound(variable);
    double usualLower = node.data().valueOr(lower, variable.lowerBound());
    double usualUpper = node.data().valueOr(upper, variable.upperBound());
    Optional<Distribution> ofLower = distributionOf(node, lower);
    Optional<Distribution> ofUpper = distributionOf(node, upper);
    if (ofLower.equals(ofUpper)) {
      return outcomes(ofLower).stream()
          .anyMatch(o -> cross(o.valueOr(lower, usualLower), o.valueOr(upper, usualUpper)));
    }
    // The two are independent, so their extremes occur together.
    return cross(
        values(ofLower, lower, usualLower).max().orElseThrow(),
        values(ofUpper, upper, usualUpper).min().orElseThrow());
  }

  private static boolean cross(double lower, double upper) {
    Interval limits = Template.limits(lower, upper);
    return limits.lower() > limits.upper();
  }

  private static Optional<Distribution> distributionOf(Node node, Parameter parameter) {
    return node.distributions().stream().filter(d -> d.parameters().contains(parameter)).findAny();
  }

  private static List<Outcome> outcomes(Optional<Distribution> distribution) {
    return distribution
        .map(present -> ((DiscreteDistribution) present).outcomes())
        .orElse(List.of(Outcome.none()));
  }

  private static DoubleStream values(
      Optional<Distribution> distribution, Parameter parameter, double usual) {
    return outcomes(distribution).stream().mapToDouble(o -> o.valueOr(parameter, usual));
  }
}
