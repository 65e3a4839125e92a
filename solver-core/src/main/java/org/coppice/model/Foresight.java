package org.coppice.model;

import java.util.List;
import java.util.Optional;

/**
 * Finds scenarios that part early and never branch again. A decision on such a path knows all that
 * follows, so the optimum is better than any real policy.
 */
final class Foresight {
  /** Every finite tree has some nodes near its leaves that branch no more. */
  private static final double TOLERATED_SHARE = 1.0 / 3 + 1e-9;

  private Foresight() {}

  static Optional<String> warning(StochasticProgram program) {
    List<Node> nodes = program.nodes();
    boolean[] settled = settled(nodes);
    double[] mass = new double[nodes.size()];
    double[] foreseen = new double[program.stages().size()];
    mass[0] = 1;
    for (Node node : nodes) {
      for (Transition arc : node.transitions()) {
        double flow = mass[node.index()] * arc.probability();
        mass[arc.target().index()] += flow;
        foreseen[arc.target().stage()] += settled[node.index()] ? flow : 0;
      }
    }
    int uncertain = 0;
    double known = 0;
    int parted = 0;
    for (Stage stage : program.stages()) {
      if (differ(stage, program.nodes(stage.index()))) {
        uncertain++;
        known += foreseen[stage.index()];
        parted = parted == 0 && foreseen[stage.index()] >= 0.5 ? stage.index() : parted;
      }
    }
    if (parted == 0 || known <= TOLERATED_SHARE * uncertain) {
      return Optional.empty();
    }
    return Optional.of(
        "most scenarios have parted by stage "
            + parted
            + " of "
            + foreseen.length
            + " and never branch again, so from there on each decision knows its future, and no"
            + " real policy attains the optimum; if they are observed paths, fit a lattice or an"
            + " autoregression to them");
  }

  /** Marks the nodes after which one path follows, which no other joins. */
  private static boolean[] settled(List<Node> nodes) {
    int[] parents = new int[nodes.size()];
    for (Node node : nodes) {
      for (Transition arc : node.transitions()) {
        parents[arc.target().index()]++;
      }
    }
    boolean[] settled = new boolean[nodes.size()];
    for (int k = nodes.size() - 1; k >= 0; k--) {
      List<Transition> arcs = nodes.get(k).transitions();
      Node next = arcs.size() == 1 ? arcs.get(0).target() : null;
      settled[k] =
          arcs.isEmpty()
              || (next != null
                  && settled[next.index()]
                  && (parents[next.index()] == 1 || isAlone(next, nodes)));
    }
    return settled;
  }

  /** A stage that all paths share, such as one that values what is left, tells them nothing. */
  private static boolean isAlone(Node node, List<Node> nodes) {
    int next = node.index() + 1;
    return nodes.get(node.index() - 1).stage() != node.stage()
        && (next == nodes.size() || nodes.get(next).stage() != node.stage());
  }

  private static boolean differ(Stage stage, List<Node> nodes) {
    Outcome first = nodes.get(0).data();
    for (Node node : nodes) {
      for (Parameter parameter : stage.randomParameters()) {
        double base = stage.baseValue(parameter);
        if (node.data().valueOr(parameter, base) != first.valueOr(parameter, base)) {
          return true;
        }
      }
    }
    return false;
  }
}
