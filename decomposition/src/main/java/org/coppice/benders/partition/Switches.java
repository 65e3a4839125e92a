package org.coppice.benders.partition;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.coppice.internal.Risk;
import org.coppice.internal.Tolerances;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;

/**
 * Recognises the programs for which partitions are valid, and better than lists of outcomes. Those
 * have <em>switches</em>: distributions that in some outcome multiply a state variable by zero, as
 * a machine's failure does. At any one state, few of their joint outcomes matter.
 */
public final class Switches {
  private static final double ROUNDING = 1e-9;

  private Switches() {}

  /** Returns whether a program has several switches, and a tree beyond the exact budget. */
  public static boolean callForPartitions(StochasticProgram program, long exactBudget) {
    List<Node> nodes = program.nodes();
    return nodes.size() == program.stages().size()
        && nodes.stream().skip(2).anyMatch(node -> switchCount(node) > 1)
        && onlyShiftRows(program)
        && !(program.treeNodeCounts()[nodes.size() - 1] <= exactBudget);
  }

  /** Returns whether the cuts are valid, and no LP can be unbounded. */
  public static boolean allowPartitions(StochasticProgram program) {
    return onlyShiftRows(program)
        && program.nodes().stream().allMatch(node -> Risk.favorsMeans(program.risk(node)));
  }

  private static boolean onlyShiftRows(StochasticProgram program) {
    return program.cycle().isEmpty()
        && program.isLinear()
        && program.nodes().size() == program.stages().size()
        && program.root().distributions().isEmpty()
        && program.nodes().stream().allMatch(Switches::onlyShiftsRows)
        && program.stages().stream().allMatch(stage -> hasLeastCost(stage, program.sense().sign()));
  }

  private static long switchCount(Node node) {
    return node.distributions().stream()
        .filter(d -> d instanceof DiscreteDistribution discrete && forgetsState(discrete))
        .count();
  }

  private static boolean forgetsState(DiscreteDistribution distribution) {
    for (Outcome outcome : distribution.outcomes()) {
      for (int k = 0; k < outcome.size(); k++) {
        if (multipliesState(outcome.parameter(k)) && outcome.value(k) == 0) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean multipliesState(Parameter parameter) {
    return parameter.kind() == Parameter.Kind.COEFFICIENT
        && parameter.variable().stage() < parameter.stage();
  }

  private static boolean onlyShiftsRows(Node node) {
    Set<Parameter> seen = new HashSet<>();
    for (Distribution distribution : node.distributions()) {
      if (!(distribution instanceof DiscreteDistribution discrete) || !isOrdinary(discrete)) {
        return false;
      }
      for (Parameter parameter : discrete.parameters()) {
        if (!seen.add(parameter) || !discrete.alwaysSets(parameter)) {
          return false;
        }
      }
    }
    return node.transitions().stream().allMatch(arc -> Math.abs(arc.probability() - 1) <= ROUNDING);
  }

  private static boolean isOrdinary(DiscreteDistribution distribution) {
    double total = 0;
    for (int o = 0; o < distribution.outcomes().size(); o++) {
      total += distribution.probability(o);
      Outcome outcome = distribution.outcomes().get(o);
      for (int k = 0; k < outcome.size(); k++) {
        if (!(Math.abs(outcome.value(k)) <= Tolerances.LOOSE_BOUND)) {
          return false;
        }
      }
    }
    return Math.abs(total - 1) <= ROUNDING;
  }

  private static boolean hasLeastCost(Stage stage, double sign) {
    for (Variable variable : stage.variables()) {
      double cost = sign * variable.cost();
      double cheapest = cost > 0 ? variable.lowerBound() : variable.upperBound();
      if (cost != 0 && Math.abs(cheapest) > Tolerances.LOOSE_BOUND) {
        return false;
      }
    }
    return !stage.hasIntegers()
        && (stage.index() == 0
            || stage.randomParameters().stream()
                .allMatch(p -> p.kind() == Parameter.Kind.RHS || multipliesState(p)));
  }
}
