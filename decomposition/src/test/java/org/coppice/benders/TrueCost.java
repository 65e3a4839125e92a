package org.coppice.benders;

import java.util.function.ToDoubleFunction;
import org.coppice.model.Node;
import org.coppice.model.Transition;
import org.coppice.model.Variable;

/** The cost of a policy, by running it on every scenario. */
public final class TrueCost {
  private TrueCost() {}

  public static double of(Policy policy) {
    try (Controller controller = policy.open()) {
      return from(controller, policy.program().root(), variable -> Double.NaN);
    }
  }

  private static double from(Controller controller, Node node, ToDoubleFunction<Variable> earlier) {
    double mean = 0;
    for (int k = 0; k < node.outcomeCount(); k++) {
      Decision decision = controller.decide(node, node.outcome(k), earlier);
      double value = decision.cost();
      for (Transition arc : node.transitions()) {
        value += arc.probability() * from(controller, arc.target(), decision::value);
      }
      mean += node.probability(k) * value;
    }
    return mean;
  }
}
