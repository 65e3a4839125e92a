package org.coppice.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.coppice.lp.LpBackend;
import org.coppice.lp.LpMethod;
import org.coppice.lp.LpSolver;
import org.coppice.lp.LpStatus;
import org.coppice.model.DiscreteDistribution;
import org.coppice.model.Distribution;
import org.coppice.model.Node;
import org.coppice.model.Outcome;
import org.coppice.model.Parameter.Kind;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Transition;
import org.coppice.model.Variable;
import org.coppice.solver.Diagnosis;
import org.jspecify.annotations.Nullable;

/**
 * Names a ray of a program that is known to be unbounded. It looks within single nodes first, and
 * then across the tree, if that is small once outcomes with the same directions are merged.
 */
public final class Rays {
  private static final int MOST_NODE_SOLVES = 2000;
  private static final int MOST_TREE_COLUMNS = 50_000;
  private static final int MOST_PRUNING_SOLVES = 100;
  private static final double NEGLIGIBLE = 1e-7;

  private final LpSolver lp;
  private final BooleanSupplier stop;

  private Rays(LpSolver lp, BooleanSupplier stop) {
    this.lp = lp;
    this.stop = stop;
  }

  /** Returns where the objective improves without limit, or null if no ray was found. */
  public static @Nullable Diagnosis explain(
      StochasticProgram program, LpBackend backend, BooleanSupplier stop) {
    try (LpSolver lp = backend.open()) {
      Rays rays = new Rays(lp, stop);
      Diagnosis local = rays.withinANode(recession(program));
      return local != null ? local : rays.acrossStages(program);
    }
  }

  private static ScaledProgram recession(StochasticProgram program) {
    return new ScaledProgram(program, Scaling.of(program), ScaledProgram.Form.RECESSION);
  }

  private @Nullable Diagnosis withinANode(ScaledProgram scaled) {
    List<Node> nodes = scaled.program().nodes();
    int share = Math.max(1, MOST_NODE_SOLVES / nodes.size());
    for (Node node : nodes) {
      for (int k = 0; k < Math.min(share, countable(node)) && !stop.getAsBoolean(); k++) {
        Block block = scaled.block(node.stage(), node.outcome(k));
        for (int column : block.outgoing) {
          block.lower[column] = 0;
          block.upper[column] = 0;
        }
        double[] ray = descent(block);
        if (ray.length > 0) {
          Map<Variable, Double> moves = new LinkedHashMap<>();
          collect(scaled.program().stage(node.stage()).variables(), ray, 0, moves);
          List<String> scenario = pathBefore(scaled.program(), node);
          scenario.add(Diagnoses.step(node, k));
          return Diagnoses.unbounded(scaled.program().stage(node.stage()), scenario, moves);
        }
      }
    }
    return null;
  }

  private @Nullable Diagnosis acrossStages(StochasticProgram full) {
    StochasticProgram program =
        full.withNodes(
            Node::data,
            node -> node.distributions().stream().filter(Rays::changesDirections).toList());
    double columns = 0;
    double[] counts = program.treeNodeCounts();
    for (int t = 0; t < counts.length; t++) {
      columns += counts[t] * (1 + program.stage(t).variables().size());
    }
    if (!(columns <= MOST_TREE_COLUMNS)) {
      return null;
    }
    Subtree tree = new Subtree(recession(program), program.root(), program.root().outcome(0), true);
    double[] ray = descent(tree.block());
    Map<Variable, Double> moves = new LinkedHashMap<>();
    Node first = null;
    for (Subtree.Member member : ray.length > 0 ? tree.members() : List.<Subtree.Member>of()) {
      collect(tree.stageOf(member).variables(), ray, member.firstColumn, moves);
      first = first == null && !moves.isEmpty() ? member.node : first;
    }
    if (first == null) {
      return null;
    }
    List<String> scenario = pathBefore(program, first);
    scenario.add(first.name());
    return Diagnoses.unbounded(program.stage(first.stage()), scenario, moves);
  }

  /** A finite right-hand side counts as zero along a ray, whichever value it is given. */
  private static boolean changesDirections(Distribution distribution) {
    return !(distribution instanceof DiscreteDistribution discrete)
        || discrete.outcomes().stream().anyMatch(Rays::liftsALimit)
        || distribution.parameters().stream()
            .anyMatch(p -> p.kind() != Kind.RHS && p.kind() != Kind.CONSTANT);
  }

  private static boolean liftsALimit(Outcome outcome) {
    for (int k = 0; k < outcome.size(); k++) {
      if (Math.abs(outcome.value(k)) >= Scaling.INFINITE) {
        return true;
      }
    }
    return false;
  }

  /** Returns a direction of falling cost in which few variables move, or nothing. */
  private double[] descent(Block block) {
    lp.load(block.toLinearProgram(new double[block.incoming], 1).build());
    if (!descends()) {
      return new double[0];
    }
    double[] ray = Arrays.copyOf(lp.primal(), block.columns());
    // The LP moves all that helps or is free to move, where the user wants only the cause.
    int solves = 0;
    for (int j = 0; j < ray.length; j++) {
      if (Math.abs(ray[j]) <= NEGLIGIBLE) {
        restrict(j, 0, 0);
      }
    }
    for (int j = 0; j < ray.length && solves < MOST_PRUNING_SOLVES; j++) {
      if (Math.abs(ray[j]) > NEGLIGIBLE) {
        solves++;
        restrict(j, 0, 0);
        if (descends()) {
          ray = Arrays.copyOf(lp.primal(), block.columns());
        } else {
          restrict(j, block.lower[j], block.upper[j]);
        }
      }
    }
    return ray;
  }

  private boolean descends() {
    return lp.solve(LpMethod.WARM_SIMPLEX, stop) == LpStatus.OPTIMAL
        && lp.objective() < -NEGLIGIBLE;
  }

  private void restrict(int column, double lower, double upper) {
    lp.setColumnBounds(1, new int[] {column}, new double[] {lower}, new double[] {upper});
  }

  private static double countable(Node node) {
    return Double.isFinite(node.outcomeCount()) ? node.outcomeCount() : 0;
  }

  private static void collect(
      List<Variable> variables, double[] ray, int offset, Map<Variable, Double> moves) {
    for (Variable variable : variables) {
      if (Math.abs(ray[offset + variable.index()]) > NEGLIGIBLE) {
        moves.putIfAbsent(variable, ray[offset + variable.index()]);
      }
    }
  }

  private static List<String> pathBefore(StochasticProgram program, Node last) {
    List<String> names = new ArrayList<>();
    for (Node node = last; node.stage() > 0; ) {
      Node child = node;
      node =
          program.nodes(node.stage() - 1).stream()
              .filter(n -> n.transitions().stream().map(Transition::target).anyMatch(child::equals))
              .findFirst()
              .orElseThrow();
      names.add(0, node.name());
    }
    return names;
  }
}
