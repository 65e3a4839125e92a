package org.coppice.benders;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.coppice.benders.policy.CutLimits;
import org.coppice.model.Constraint;
import org.coppice.model.Expression;
import org.coppice.model.Node;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.Stage;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.model.Variable;
import org.coppice.solver.BoundKind;
import org.coppice.solver.NodeSolution;
import org.coppice.solver.Result;
import org.coppice.solver.SolveOptions;
import org.coppice.solver.Status;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a state at which a user's cut is wrong. A solve cannot be relied on to notice one,
 * because a cut that overprices a state keeps the solve away from it.
 *
 * <p>The search is itself a stochastic program: the stages up to the cut's node choose the state
 * freely within its bounds and pay minus the cut, and the node's future follows unchanged. The cut
 * holds everywhere if and only if the optimum is no better than zero.
 */
final class CutCheck {
  private static final double MOST_TREE_NODES = 20_000;
  private static final int MOST_PASSES = 500;

  /** The share of its terms by which a cut may be wrong: the default gap. */
  private static final double TOLERANCE = 1e-6;

  private CutCheck() {}

  /** Throws {@link IllegalArgumentException} if the cut is shown to be wrong. */
  static void check(StochasticProgram program, Node node, List<Variable> state, Expression cut) {
    String fault = fault(program, node, state, cut, List.of());
    if (fault != null) {
      throw new IllegalArgumentException(
          "a cut after node " + node + " does not bound its future: " + fault);
    }
  }

  /** Returns the variables whose bounds can move, if the cut is shown to be wrong beyond them. */
  static List<Variable> reliesOn(
      StochasticProgram program, Node node, List<Variable> state, Expression cut) {
    List<Variable> movable = state.stream().filter(one -> CutLimits.canMove(program, one)).toList();
    return movable.isEmpty() || fault(program, node, state, cut, movable) == null
        ? List.of()
        : movable;
  }

  /** Says where the cut is wrong, if some variables may ignore their bounds; or returns null. */
  private static @Nullable String fault(
      StochasticProgram program,
      Node node,
      List<Variable> state,
      Expression cut,
      List<Variable> free) {
    if (program.cycle().isPresent() || treeNodesAfter(program, node) > MOST_TREE_NODES) {
      return null;
    }
    Result search =
        BendersSolver.builder()
            .options(SolveOptions.defaults().withThreads(1).withGap(TOLERANCE / 10))
            .iterationLimit(MOST_PASSES)
            .build()
            .solve(search(program, node, state, cut, free));
    if (search.status() == Status.UNBOUNDED) {
      return "it is wrong far out, where a state variable has no bound";
    }
    if (search.boundKind() != BoundKind.EXACT || !Double.isFinite(search.objective())) {
      return null;
    }
    NodeSolution at = search.solution().orElseThrow();
    while (at.node().stage() < node.stage()) {
      at = at.children().get(0);
    }
    Map<Variable, Double> values = new HashMap<>();
    double terms = 0;
    double size = 0.1 + Math.abs(cut.constant());
    for (Variable variable : state) {
      double term = cut.terms().getOrDefault(variable, 0.0) * at.value(variable);
      values.put(variable, at.value(variable));
      terms += term;
      size += Math.abs(term);
    }
    if (program.sense().sign() * (cut.constant() - search.objective()) > TOLERANCE * size) {
      return state.stream()
              .map(variable -> variable + " = " + values.get(variable))
              .collect(Collectors.joining(", ", "at {", "}"))
          + " the cut gives "
          + (cut.constant() + terms)
          + ", but a policy attains "
          + (search.objective() + terms);
    }
    return null;
  }

  private static double treeNodesAfter(StochasticProgram program, Node top) {
    double[] copies = new double[program.nodes().size()];
    copies[top.index()] = 1;
    double count = 0;
    for (Node node : program.nodes()) {
      for (Transition arc : copies[node.index()] > 0 ? node.transitions() : List.<Transition>of()) {
        double added = copies[node.index()] * arc.target().outcomeCount();
        copies[arc.target().index()] += added;
        count += added;
      }
    }
    return count;
  }

  private static StochasticProgram search(
      StochasticProgram program,
      Node top,
      List<Variable> state,
      Expression cut,
      List<Variable> free) {
    List<Node> below = new ArrayList<>(List.of(top));
    boolean[] listed = new boolean[program.nodes().size()];
    for (int k = 0; k < below.size(); k++) {
      for (Transition arc : below.get(k).transitions()) {
        if (!listed[arc.target().index()]) {
          listed[arc.target().index()] = true;
          below.add(arc.target());
        }
      }
    }
    ProgramBuilder copy = program.copyStages(below.get(below.size() - 1).stage() + 1);
    NodeBuilder last = copy.stage(0).addNode("state", freeChoice(program, 0, state, cut, free));
    for (int t = 1; t <= top.stage(); t++) {
      last = last.addChild("state", 1, freeChoice(program, t, state, cut, free));
    }
    NodeBuilder[] copies = new NodeBuilder[listed.length];
    copies[top.index()] = last;
    for (Node node : below.subList(1, below.size())) {
      copies[node.index()] = copy.stage(node.stage()).addNode(node.name(), node.data());
      node.distributions().forEach(copies[node.index()]::addRandom);
    }
    for (Node node : below) {
      NodeBuilder source = copies[node.index()].riskAfter(program.risk(node));
      node.transitions()
          .forEach(arc -> source.addTransition(copies[arc.target().index()], arc.probability()));
    }
    return copy.build();
  }

  /** Empties a stage's rows, and leaves only its state variables to choose. */
  private static Outcome freeChoice(
      StochasticProgram program, int t, List<Variable> state, Expression cut, List<Variable> free) {
    Stage stage = program.stage(t);
    Outcome.Builder data = Outcome.builder().set(Parameter.constant(t), 0);
    for (Constraint row : stage.constraints()) {
      data.set(Parameter.rhs(row), 0);
      row.terms().keySet().forEach(variable -> data.set(Parameter.coefficient(row, variable), 0));
    }
    for (Variable variable : stage.variables()) {
      data.set(
          Parameter.cost(variable), -cut.terms().getOrDefault(variable, 0.0) / stage.discount());
      if (state.contains(variable)) {
        CutLimits.Range range =
            free.contains(variable)
                ? new CutLimits.Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
                : CutLimits.Range.of(program, variable);
        data.set(Parameter.lowerBound(variable), range.lower());
        data.set(Parameter.upperBound(variable), range.upper());
      } else {
        data.fix(variable, 0);
      }
    }
    return data.build();
  }
}
