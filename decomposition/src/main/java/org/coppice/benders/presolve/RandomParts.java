package org.coppice.benders.presolve;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.coppice.internal.ScaledProgram;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Variable;

/** The numbers of a block that nodes change. Presolve may rely on all others. */
final class RandomParts {
  final BitSet entries = new BitSet();
  final BitSet rightSides = new BitSet();
  final BitSet costs = new BitSet();
  final BitSet bounds = new BitSet();

  /** The columns whose random bounds are always equal. */
  final BitSet fixed = new BitSet();

  /** Marks nothing. */
  RandomParts() {}

  RandomParts(ScaledProgram scaled, int stage) {
    for (Parameter parameter : scaled.randomParameters(stage)) {
      switch (parameter.kind()) {
        case RHS, RANGE -> rightSides.set(scaled.rowOf(parameter.constraint()));
        case COEFFICIENT -> entries.set(scaled.entryOf(parameter));
        case COST -> costs.set(scaled.columnOf(parameter.variable()));
        case LOWER_BOUND, UPPER_BOUND -> bounds.set(scaled.columnOf(parameter.variable()));
        case CONSTANT -> {}
      }
    }
    List<Node> nodes = scaled.program().nodes(stage);
    for (Variable variable : scaled.program().stage(stage).variables()) {
      int j = scaled.columnOf(variable);
      if (j >= 0 && bounds.get(j)) {
        fixed.set(j, nodes.stream().allMatch(node -> fixes(node, variable)));
      }
    }
  }

  private static boolean fixes(Node node, Variable variable) {
    List<List<Outcome>> choices = new ArrayList<>(List.of(List.of(node.data())));
    for (Distribution distribution : node.distributions()) {
      if (!(distribution instanceof DiscreteDistribution discrete)) {
        return false;
      }
      choices.add(discrete.outcomes());
    }
    Parameter lowerBound = Parameter.lowerBound(variable);
    Parameter upperBound = Parameter.upperBound(variable);
    boolean fixed = variable.lowerBound() == variable.upperBound();
    for (List<Outcome> outcomes : choices) {
      boolean always = true;
      for (Outcome outcome : outcomes) {
        double lower = outcome.valueOr(lowerBound, Double.NaN);
        if (Double.compare(lower, outcome.valueOr(upperBound, Double.NaN)) != 0) {
          return false;
        }
        always &= !Double.isNaN(lower);
      }
      fixed |= always;
    }
    return fixed;
  }
}
