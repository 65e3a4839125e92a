package org.coppice.io.smps;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.coppice.model.Constraint;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.model.Variable;

/** Writes a SCENARIOS section, depth first. Each scenario branches from the one before. */
final class ScenarioWriter {
  private record Visit(Node node, int outcome, double probability) {}

  private final CardWriter cards;
  private final Layout layout;
  private final Labels labels;
  private final StochasticProgram tree;
  private final Outcome[] path;
  private final Outcome[] previous;
  private int written;

  ScenarioWriter(CardWriter cards, Layout layout, Labels labels) {
    this.cards = cards;
    this.layout = layout;
    this.labels = labels;
    this.tree = layout.tree;
    path = new Outcome[tree.stages().size()];
    Arrays.fill(path, Outcome.none());
    previous = path.clone();
  }

  void write() throws IOException {
    cards.section("SCENARIOS", "DISCRETE");
    Deque<Visit> waiting = new ArrayDeque<>(List.of(new Visit(tree.root(), 0, 1)));
    int branching = path.length;
    while (!waiting.isEmpty()) {
      Visit visit = waiting.pop();
      Node node = visit.node;
      branching = Math.min(branching, node.stage());
      path[node.stage()] = node.outcome(visit.outcome);
      for (int arc = node.transitions().size() - 1; arc >= 0; arc--) {
        Transition transition = node.transitions().get(arc);
        Node target = transition.target();
        double reach = visit.probability * transition.probability();
        for (int k = (int) target.outcomeCount() - 1; k >= 0; k--) {
          waiting.push(new Visit(target, k, reach * target.probability(k)));
        }
      }
      if (node.transitions().isEmpty()) {
        for (int stage = node.stage() + 1; stage < path.length; stage++) {
          path[stage] = idle(tree.stage(stage));
        }
        writeScenario(branching, visit.probability);
        branching = path.length;
      }
    }
  }

  private void writeScenario(int branching, double probability) throws IOException {
    String parent = written == 0 ? "ROOT" : "S" + written;
    written++;
    cards.line(
        "SC", "S" + written, parent, CardWriter.number(probability), labels.periods.get(branching));
    for (int stage = Math.max(branching, 1); stage < path.length; stage++) {
      // With the values of both, it does not matter whether a reader inherits from the parent.
      Outcome either = previous[stage].and(path[stage]);
      for (int k = 0; k < either.size(); k++) {
        Parameter parameter = either.parameter(k);
        double value = path[stage].valueOr(parameter, layout.coreValue(parameter));
        cards.line(labels.line(parameter, value, "", ""));
      }
      previous[stage] = path[stage];
    }
  }

  /** SMPS has no scenario that ends early, so one goes on through stages that do nothing. */
  private static Outcome idle(Stage stage) {
    Outcome.Builder idle = Outcome.builder();
    if (stage.constant() != 0) {
      idle.set(Parameter.constant(stage.index()), 0);
    }
    stage.variables().forEach(variable -> idle.fix(variable, 0));
    for (Constraint row : stage.constraints()) {
      idle.set(Parameter.rhs(row), 0);
      for (Variable variable : row.terms().keySet()) {
        if (variable.stage() < stage.index()) {
          idle.set(Parameter.coefficient(row, variable), 0);
        }
      }
    }
    return idle.build();
  }
}
