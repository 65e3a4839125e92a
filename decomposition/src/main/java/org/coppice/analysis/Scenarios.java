package org.coppice.analysis;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;

/**
 * A program's scenarios by number, without listing them.
 *
 * <p>Published probabilities often miss 1 slightly, and the solvers use them as written. To match,
 * the scenarios' probabilities are normalised, and each stage's costs carry what was divided out.
 */
final class Scenarios {
  private record Scenario(StochasticProgram program, double probability) {}

  private final StochasticProgram program;

  /** By node: how many scenarios follow an outcome through the transitions before each one. */
  private final long[][] starts;

  /** By node: the total probability of the tree nodes that directly follow it. */
  private final double[] masses;

  Scenarios(StochasticProgram program) {
    this.program = program;
    starts = new long[program.nodes().size()][];
    masses = new double[starts.length];
    double[] ownMasses = new double[starts.length];
    for (Node node : Lists.reverse(program.nodes())) {
      int at = node.index();
      ownMasses[at] =
          IntStream.range(0, (int) node.outcomeCount()).mapToDouble(node::probability).sum();
      starts[at] = new long[node.transitions().size() + 1];
      for (int k = 0; k < node.transitions().size(); k++) {
        Transition arc = node.transitions().get(k);
        starts[at][k + 1] =
            starts[at][k] + ((long) arc.target().outcomeCount()) * countAfter(arc.target());
        masses[at] += arc.probability() * ownMasses[arc.target().index()];
      }
    }
  }

  private Scenario get(long number) {
    Node node = program.root();
    List<Outcome> outcomes = new ArrayList<>(List.of(node.outcome(0)));
    double[] weights = new double[program.stages().size()];
    weights[0] = 1;
    double probability = 1;
    long rest = number;
    while (!node.transitions().isEmpty()) {
      int found = Arrays.binarySearch(starts[node.index()], rest);
      int position = found >= 0 ? found : -found - 2;
      Transition arc = node.transitions().get(position);
      double mass = masses[node.index()];
      rest -= starts[node.index()][position];
      node = arc.target();
      int outcome = (int) (rest / countAfter(node));
      rest %= countAfter(node);
      outcomes.add(node.outcome(outcome));
      probability *= arc.probability() * node.probability(outcome) / mass;
      weights[node.stage()] = weights[node.stage() - 1] * mass;
    }
    return new Scenario(Chain.of(program, outcomes, weights), probability);
  }

  long count() {
    return countAfter(program.root());
  }

  private long countAfter(Node node) {
    return Math.max(1, starts[node.index()][node.transitions().size()]);
  }

  /** Returns the probability-weighted sum of the optima of the scenarios in a range. */
  double sumOfOptima(long from, long to, TaskSolver solver) {
    double sum = 0;
    for (long number = from; number < to; number++) {
      Scenario scenario = get(number);
      double optimum = Values.optimum(solver.solveWhole(scenario.program));
      sum += Double.isFinite(optimum) ? scenario.probability * optimum : optimum;
    }
    return sum;
  }
}
