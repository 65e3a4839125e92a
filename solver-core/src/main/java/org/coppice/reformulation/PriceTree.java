package org.coppice.reformulation;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.coppice.internal.Child;
import org.coppice.internal.Diagnoses;
import org.coppice.model.Node;
import org.coppice.model.NodeBuilder;
import org.coppice.model.Outcome;
import org.coppice.model.ProgramBuilder;
import org.coppice.model.RiskMeasure;
import org.coppice.model.StochasticProgram;
import org.coppice.model.Variable;
import org.coppice.solver.UnsupportedProgramException;

/**
 * Gives each price that a node can have a node of its own, in which the price is an ordinary cost.
 * That is exact for any program, but the nodes multiply from stage to stage unless prices recur.
 */
final class PriceTree implements Rewrite {
  /** An arc and its node take about a kilobyte. */
  private static final int MOST_ARCS = 1_000_000;

  /** One outcome of a node with its prices as costs, and the price states that it leaves. */
  private record Copy(Node origin, int number, Outcome data, List<Double> state) {}

  /** The index of a copy among the new nodes, and its price states. */
  private record Place(int node, List<Double> state) implements Serializable {}

  private final PriceStates prices;
  private final String obstacle;
  private final StochasticProgram program;

  /** By the index of the node that was copied. */
  private final ListMultimap<Integer, Place> places = ArrayListMultimap.create();

  /**
   * Lists the prices.
   *
   * @param obstacle why saddle cuts are not used
   */
  PriceTree(StochasticProgram original, PriceStates prices, String obstacle) {
    this.prices = prices;
    this.obstacle = obstacle;
    ProgramBuilder builder = original.withoutPriceTerms().copyStages();
    Map<Node, RiskMeasure> risks = new HashMap<>();
    Copy root = copy(new Child(original.root(), 0, 1), List.of());
    Map<Copy, NodeBuilder> level = Map.of(root, add(root, builder));
    double arcs = 0;
    while (!level.isEmpty()) {
      arcs += level.keySet().stream().mapToDouble(copy -> Child.countAfter(copy.origin)).sum();
      checkSize(arcs);
      Map<Copy, NodeBuilder> next = new LinkedHashMap<>();
      level.forEach(
          (parent, node) -> {
            node.riskAfter(
                risks.computeIfAbsent(parent.origin, own -> Rewrite.riskOfCopy(original, own)));
            for (Child child : Child.listAfter(parent.origin)) {
              node.addTransition(
                  next.computeIfAbsent(copy(child, parent.state), copy -> add(copy, builder)),
                  child.probability());
            }
          });
      level = next;
    }
    program = builder.build();
  }

  private Copy copy(Child child, List<Double> incoming) {
    int stage = child.node().stage();
    Outcome outcome = child.outcome();
    Map<Variable, Double> values =
        prices.values(
            stage, outcome, state -> incoming.get(prices.after(stage - 1).indexOf(state)));
    return new Copy(
        child.node(), child.number(), prices.priced(stage, outcome, values), state(stage, values));
  }

  private List<Double> state(int stage, Map<Variable, Double> values) {
    return prices.after(stage).stream().map(state -> requireNonNull(values.get(state))).toList();
  }

  private NodeBuilder add(Copy copy, ProgramBuilder builder) {
    Node origin = copy.origin;
    places.put(origin.index(), new Place(places.size(), copy.state));
    String suffix = origin.index() == 0 ? "" : "#" + places.get(origin.index()).size();
    return builder.stage(origin.stage()).addNode(origin.name() + suffix, copy.data);
  }

  private void checkSize(double arcs) {
    if (arcs > MOST_ARCS) {
      throw new UnsupportedProgramException(
          UnsupportedProgramException.Reason.TREE_TOO_LARGE,
          "every path of the prices must be listed, because "
              + obstacle
              + ", and that takes more than "
              + Diagnoses.count(MOST_ARCS)
              + " nodes; solve a sample, or make the price a Markov chain");
    }
  }

  @Override
  public StochasticProgram program() {
    return program;
  }

  /** The true prices are paid, and the future is that of the copy with the nearest price states. */
  @Override
  public Rule translate(Rule rule) {
    return (node, outcome, earlier) -> {
      Map<Variable, Double> values = prices.values(node.stage(), outcome, earlier);
      List<Double> state = state(node.stage(), values);
      List<Place> copies = places.get(node.index());
      Place nearest =
          state.isEmpty()
              ? copies.get(0)
              : Collections.min(copies, Comparator.comparingDouble(one -> distance(one, state)));
      return rule.decide(
          program.nodes().get(nearest.node), prices.priced(node.stage(), outcome, values), earlier);
    };
  }

  private static double distance(Place place, List<Double> state) {
    double sum = 0;
    for (int k = 0; k < state.size(); k++) {
      sum += Math.abs(place.state.get(k) - state.get(k));
    }
    return sum;
  }

  @Override
  public String describe() {
    return "each path of the prices has its own nodes, because " + obstacle;
  }
}
