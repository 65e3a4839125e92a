package org.coppice.benchmarks.textbook;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;
import org.coppice.internal.Risk;
import org.coppice.internal.ScaledProgram;
import org.coppice.internal.Scaling;
import org.coppice.model.Node;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.sampling.Step;

/**
 * The method of Pereira and Pinto (1991) on one core: one sampled path a pass, one averaged cut a
 * stage, a stated bound on the future, and every cut kept. It gets Coppice's scaling. Under a risk
 * measure, a cut averages with the weights that give the measure of the children's values.
 */
final class TextbookSddp implements AutoCloseable {
  private record Trial(Node node, double[] state) {}

  private record Child(double probability, double value, double[] slope) {}

  private static final int MOST_OUTCOMES = 1_000_000;

  private final ScaledProgram scaled;
  private final Node root;
  private final double costScale;
  private final List<Subproblem> subproblems;
  private final SplittableRandom random;
  private long solves;

  /** The future's value is at least {@code futureBound} after any stage; at most, if maximised. */
  TextbookSddp(StochasticProgram program, double futureBound, long seed) {
    checkArgument(
        program.cycle().isEmpty()
            && program.stages().stream().noneMatch(Stage::hasIntegers)
            && program.nodes().stream().allMatch(node -> node.outcomeCount() <= MOST_OUTCOMES),
        "textbook SDDP takes no cycle or integers, and lists every outcome");
    Scaling scaling = Scaling.of(program);
    scaled = new ScaledProgram(program, scaling, ScaledProgram.Form.ORIGINAL);
    root = program.root();
    costScale = scaling.cost();
    subproblems =
        program.nodes().stream()
            .map(node -> new Subproblem(scaled, node, futureBound * costScale))
            .toList();
    random = new SplittableRandom(seed);
  }

  /** Runs a pass, or the part that there is time for, and returns the bound in program units. */
  double pass(BooleanSupplier timeIsUp) {
    Deque<Trial> path = new ArrayDeque<>();
    Node node = root;
    double[] state = {};
    while (!node.transitions().isEmpty()) {
      solve(node, state, draw((int) node.outcomeCount(), node::probability));
      state = of(node).outgoing();
      path.push(new Trial(node, state));
      List<Transition> arcs = node.transitions();
      node = arcs.get(draw(arcs.size(), k -> arcs.get(k).probability())).target();
    }
    while (!path.isEmpty() && !timeIsUp.getAsBoolean()) {
      addCut(path.pop());
    }
    return solve(root, new double[0], 0) / costScale;
  }

  long solves() {
    return solves;
  }

  /** Returns what the cuts' decisions cost along a path, in program units. */
  double cost(List<Step> path) {
    double total = 0;
    double[] state = {};
    for (Step step : path) {
      Subproblem subproblem = of(step.node(scaled.program()));
      total += subproblem.solve(state, step.outcome()) - subproblem.future();
      state = subproblem.outgoing();
    }
    return total / costScale;
  }

  private void addCut(Trial trial) {
    List<Child> children = solveChildren(trial);
    double[] values = children.stream().mapToDouble(Child::value).toArray();
    Risk.Weighting weighting =
        Risk.of(scaled, scaled.program().risk(trial.node))
            .weigh(children.stream().mapToDouble(Child::probability).toArray(), values);
    double[] slope = new double[trial.state.length];
    for (int k = 0; k < values.length; k++) {
      for (int j = 0; j < slope.length; j++) {
        slope[j] += weighting.weights()[k] * children.get(k).slope[j];
      }
    }
    of(trial.node).addCut(trial.state, weighting.value(values), slope);
  }

  private List<Child> solveChildren(Trial trial) {
    List<Child> children = new ArrayList<>();
    for (Transition arc : trial.node.transitions()) {
      Node child = arc.target();
      for (int k = 0; k < child.outcomeCount(); k++) {
        double probability = arc.probability() * child.probability(k);
        if (probability > 0) {
          double value = solve(child, trial.state, k);
          children.add(new Child(probability, value, of(child).slope()));
        }
      }
    }
    return children;
  }

  private double solve(Node node, double[] state, int outcome) {
    solves++;
    return of(node).solve(state, outcome);
  }

  private int draw(int count, IntToDoubleFunction probability) {
    double rest = random.nextDouble();
    for (int k = 0; k < count - 1; k++) {
      rest -= probability.applyAsDouble(k);
      if (rest < 0) {
        return k;
      }
    }
    return count - 1;
  }

  private Subproblem of(Node node) {
    return subproblems.get(node.index());
  }

  @Override
  public void close() {
    subproblems.forEach(Subproblem::close);
  }
}
